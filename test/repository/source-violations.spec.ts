import { pino } from 'pino';
import { Promoter } from '../../apps/deployer/src/promoter.js';
import { assign, createRole, createUser } from '../support/access.js';
import { Visitor } from '../console/visitor.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { DUTIES, REPOSITORY, secretOf, useServer } from '../support/server.js';

const server = useServer({
  companies: 8,
  clients: [{ clientId: 'reviewer', permissions: ['templates:read', 'repository:read'] }],
});

let source, target;

/** The source's commit 3 makes Ann's two roles there conflict. The target has no users. */
beforeEach(async () => {
  [source, target] = [server.emptyCompany(), server.emptyCompany()];
  const [order, pay] = [await createRole(source, 'Order', ['order:place']), await createRole(source, 'Pay', ['a:b'])];
  const ann = await createUser(source, 'ann');
  for (const { roleId } of [order, pay]) await assign(source, ann, roleId);
  await source.ok('PUT', `${DUTIES}/${order.dutyId}`, { conflictsWith: [pay.dutyId] });
  await source.commit();
});

const rolebook = (line: string, env = {}) => runCli(line.split(' '), { ...server.instance.clientEnv, ...env });
const promote = (flag: string, env = {}) =>
  rolebook(`promote --from ${source.company} --to ${target.company} ${flag}`, env);
const violations = () => source.all('/system/segregation-violations');

async function expectInForceInTargetAlone() {
  expect(await target.all('/system/roles')).toHaveLength(2);
  expect(await source.all(`${REPOSITORY}/pending-deployments`)).toMatchObject([{ name: 'Order' }]);
  expect(await violations()).toEqual([]);
}

describe('a promotion that would make a violation in its source', () => {
  it('shows that in a dry run, or the permission that it takes', async () => {
    const { stdout } = await promote('--dry-run');
    expect(stdout).toContain(`Impact in ${target.company}: nobody's access changes.`);
    expect(stdout).toMatch(
      RegExp(`Impact in ${source.company}: .*1 new violation.*violation: ann .*deploy --force`, 's'),
    );

    const reviewer = { ROLEBOOK_CLIENT_ID: 'reviewer', ROLEBOOK_CLIENT_SECRET: secretOf('reviewer') };
    const withheld = await promote('--dry-run', reviewer);
    expect(withheld).toMatchObject({ code: 0, stdout: expect.stringContaining('The impact there needs') });
    expect(withheld.stdout).not.toContain('ann');
  });

  it('fails on the command line, even with --force, and names the command that accepts it', async () => {
    const { code, stdout, stderr } = await promote('--force');
    expect([code, stdout]).toEqual([1, expect.stringContaining('Promoted commit 3')]);
    expect(JSON.parse((await promote('--json')).stdout)).toMatchObject({
      error: { errorMessage: { errorMessageId: 900255 } },
      promotion: { commitId: 3 },
    });
    await expectInForceInTargetAlone();

    await rolebook(/rolebook (deploy --force .* --commit 3)/.exec(stderr)![1]);
    expect(await violations()).toHaveLength(1);
  });

  it('is logged by the deployer, which goes on', async () => {
    const lines: string[] = [];
    const login = { url: server.instance.url, clientId: 'admin', clientSecret: ADMIN_SECRET };
    const route = { from: { ...login, company: source.company }, to: { ...login, company: target.company } };
    const promoter = new Promoter(route, pino({}, { write: (line) => lines.push(line) }), new AbortController().signal);

    await promoter.handle((await source.events()).at(-1), '0');
    expect(lines).toEqual([expect.stringMatching(/"level":50.*Promoted: .* not yet deployed in the source/)]);
    await expectInForceInTargetAlone();
  });

  it("is shown in the console's preview, and leads to the source's deployment", async () => {
    const visitor = new Visitor(server.instance.url);
    await visitor.signIn();
    const preview = await visitor.get(`/console/promotion?to=${target.company}&$db=${source.company}`);
    expect(preview.text).toMatch(/will not be deployed in .*ann would have both/);

    const next = await visitor.get((await preview.submit('promotion')).location);
    expect(next.text).toMatch(/in force in the target.*Deploy although users get duties that conflict/);
    await expectInForceInTargetAlone();
  });
});
