import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { parse } from 'yaml';
import { bearing, groupEntry } from '../login/sign-on.js';
import { assign, can, createUser } from '../support/access.js';
import { describeNeeding } from '../support/describe-needing.js';
import { listening } from '../support/gateways.js';
import { isInstalled } from '../support/installed.js';
import { startInstance } from '../support/instance.js';
import { startIssuer } from '../support/issuer.js';
import { EXECUTABLE, Running } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { clientsFile, fileWith, REPOSITORY } from '../support/server.js';
import { blocks } from './manual.js';

const block = (language: string) => blocks('pipeline.md', language)[0];

describeNeeding(isInstalled('jq') ? undefined : 'jq is not on the PATH', 'the workflow of docs/pipeline.md', () => {
  const { jobs } = parse(block('yaml'));
  let issuer, instance, runnerUrl;

  beforeAll(async () => {
    issuer = await startIssuer();
    const entries = JSON.parse(block('json').replaceAll('https://token.actions.githubusercontent.com', issuer.url));
    const asMachine = { ...groupEntry(issuer, 'machines'), userId: 7 };
    const env = clientsFile([...entries, groupEntry(issuer, 'staff'), asMachine]);
    instance = await startInstance({ ...env, ROLEBOOK_APPROVAL_COMPANIES: 'PROD' });

    // In place of GitHub's runner, which gives each job a token with its own environment.
    const runner = createServer(async ({ url, headers }, response) => {
      const { environment } = jobs[headers.authorization!.replace('Bearer ', '')];
      const aud = new URL(url!, issuer.url).searchParams.get('audience');
      const value = await issuer.token({
        sub: `repo:example/roles:${environment}`,
        aud,
        repository_id: '123456',
        environment,
      });
      response.end(JSON.stringify({ value }));
    });
    runnerUrl = await listening(runner);
  });
  afterAll(() => issuer?.stop());

  /** `as` is the job whose token it gets. */
  async function run(job: string, commit = '', as = job) {
    const GITHUB_OUTPUT = fileWith('');
    const steps = jobs[job].steps.at(-1).run.replace('${{ needs.review.outputs.commit }}', commit);
    const script = `npx() { shift 2; '${process.execPath}' '${EXECUTABLE}' "$@"; }\n${steps}`;
    const env = {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${runnerUrl}/token?api-version=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: as,
    };
    const outcome = await new Running(['bash', '-ec', script], {
      ...env,
      GITHUB_OUTPUT,
      ROLEBOOK_URL: instance.url,
    }).finished();
    return { ...outcome, commit: /commit=(\d+)/.exec(readFileSync(GITHUB_OUTPUT, 'utf8'))?.[1] };
  }

  it('shows the impact, waits for a second person and ships what was reviewed, with no secret', async () => {
    const person = (sub: string, name: string, groups = 'staff') =>
      bearing(instance, issuer.token({ sub, name, groups }));
    const [editor, controller] = [await person('1', 'Editor'), await person('2', 'Controller')];
    const approving = (api, id) => api.in('PROD').post(`${REPOSITORY}/commits/${id}/approvals`);
    const prod = instance.api.in('PROD');

    const dutyId = await editor.createDuty('Order');
    const roleId = await editor.createTemplate('Buyer', {}, [dutyId]);
    await editor.commit();
    expect(await run('ship', '1')).toMatchObject({ code: 3, stdout: expect.stringContaining('nor Editor)') });
    expect((await approving(controller, 1)).body.approval.approvedBy.name).toBe('Controller');
    expect(await run('ship', '1')).toMatchObject({ code: 0 });
    await assign(prod, await createUser(prod, 'ann'), roleId);

    await editor.ok('PUT', `/system/duties/${dutyId}`, { permissions: ['order:place'] });
    await editor.commit();
    const review = await run('review');
    expect(review).toMatchObject({
      code: 0,
      commit: '2',
      stdout: expect.stringMatching(/ann \(1000000\)\n +\+ permission order:place/),
    });
    expect(await run('ship', review.commit, 'review')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('900022'),
    });

    await editor.ok('PUT', `/system/duties/${dutyId}`, { permissions: ['order:place', 'vault:open'] });
    await editor.commit();
    expect(await run('ship', review.commit)).toMatchObject({
      code: 3,
      stdout: expect.stringContaining('approve 2 --db PROD'),
    });
    // It is the subject that counts, whatever its name is and whichever entry it comes by.
    expectRefusal(await approving(await person('1', 'Renamed'), 2), 403, 900261);
    expectRefusal(await approving(await person('1', 'Editor', 'machines'), 2), 403, 900261);
    expect(await can(prod, 'ann', 'order:place')).toBe(false);

    expect((await approving(await person('3', 'Editor'), 2)).status).toBe(201);
    for (let times = 0; times < 2; times++) expect(await run('ship', review.commit)).toMatchObject({ code: 0 });
    expect([await can(prod, 'ann', 'order:place'), await can(prod, 'ann', 'vault:open')]).toEqual([true, false]);
  }, 120_000);
});
