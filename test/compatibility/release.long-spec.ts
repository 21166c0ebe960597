import { join } from 'node:path';
import { promote } from '#client';
import { modelSeeds } from '../support/random.js';
import { editDuty, inForce, shipper } from '../repository/shipping.js';
import type { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { ADMIN_SECRET, Instance, startInstance } from '../support/instance.js';
import { copyOfFolder, executableIn, ROOT, runCli, Running, type Env } from '../support/processes.js';
import { DUTIES, TEMPLATES } from '../support/server.js';
import { buildRelease, describeWithRelease } from './v1/build.js';
import { promoteByName, workAtRandom } from './v1/random-history.js';

const SEEDS = modelSeeds(14);
const companiesOf = (seed: number) => ['DEV', 'TEST', 'PROD'].map((name) => name + seed);

const dutiesIn = async (api: Api) => (await api.all(DUTIES)).map(({ dutyId, name }) => `${dutyId} ${name}`);

/** The committed roles, and the duties that they hold. */
async function rolesIn(api: Api) {
  const { duties, roleTemplates } = (await api.ok('GET', '/system/repository/bundle')).bundle;
  return { duties, roleTemplates };
}

describeWithRelease('version 1 itself', () => {
  let release: string;
  beforeAll(() => void (release = buildRelease()), 180_000);

  const startOld = (env: Env = {}) => new Instance(env, executableIn(release)).start();
  const node = (args: string[], env?: Env) => new Running([process.execPath, ...args], env).finished();

  it("commits and promotes on today's server, with its command line and with its client", async () => {
    const { api, url, clientEnv } = await startInstance({ ROLEBOOK_COMPANIES: 'DEV,PROD,SOURCE,TARGET' });
    const run = async (line: string) =>
      expect(await node([executableIn(release), ...line.split(' ')], clientEnv)).toMatchObject({ code: 0, stderr: '' });

    const clerk = await api.createTemplate('Clerk', {}, [await api.createDuty('Read ledger', 100)]);
    await api.createTemplate('Buyer', {}, [await api.createDuty('Order')]);
    for (const line of ['status', `commit -m Clerk ${clerk}`, 'promote --from DEV --to PROD']) await run(line);
    expect(await inForce(api.in('PROD'))).toEqual({ Clerk: ['Read ledger 100'] });
    for (const line of ['commit -m Buyer', 'promote --from DEV --to PROD', 'pending --exit-code']) await run(line);
    expect(await inForce(api.in('PROD'))).toEqual({ Clerk: ['Read ledger 100'], Buyer: ['Order 200'] });

    const client = join(release, 'dist/libs/client/src/index.js');
    const { stdout } = await node([join(ROOT, 'test/compatibility/v1/program.js'), client, url, ADMIN_SECRET]);
    const refused = JSON.parse(stdout).filter(([, result]) => result?.isOurs);
    expect(refused.map(([, { errorMessageId }]) => errorMessageId)).toEqual([109048, 900126]);
    expect(await inForce(api.in('TARGET'))).toEqual({ Clerk: ['Pay 100'] });
  });

  it.each(['source', 'target'])('is promoted with in format 1 as the %s, until it is upgraded', async (oldSide) => {
    const [old, current] = await Promise.all([startOld(), startInstance()]);
    const run = ([source, target]: Instance[], ...flags: string[]) =>
      runCli(['promote', '--from', 'DEV', '--to', 'PROD', '--to-url', target.url, ...flags], {
        ...source.clientEnv,
        ROLEBOOK_TO_CLIENT_ID: 'admin',
        ROLEBOOK_TO_CLIENT_SECRET: ADMIN_SECRET,
      });
    const withSide = (other: Instance) => (oldSide === 'source' ? [other, current] : [current, other]);

    const [{ api: dev }] = withSide(old);
    const dutyId = await dev.createDuty('Read');
    await dev.createTemplate('Clerk', {}, [dutyId]);
    await dev.commit();
    expect(await run(withSide(old), '--prune')).toMatchObject({ code: 1, stderr: expect.stringMatching(/Upgrade/) });
    expect(await run(withSide(old))).toMatchObject({ code: 0, stdout: expect.stringMatching(/an older Rolebook/) });

    expect((await runCli(['status'], old.clientEnv)).stderr).toContain('That server is an older Rolebook');

    await old.stop();
    const [source, target] = withSide(await startInstance(old.env));
    await editDuty(source.api, dutyId, { name: 'Read ledger' });
    await source.api.commit();
    expect(await run([source, target])).toMatchObject({ code: 0, stdout: expect.not.stringMatching(/older/) });
    expect(await dutiesIn(target.api.in('PROD'))).toEqual(['100000 Read ledger']);
  });

  it("stops at today's first event in a log that they share, and writes nothing after it", async () => {
    const old = await startOld();
    await old.api.createTemplate('Clerk');
    const { api } = await startInstance(old.env);
    await api.createTemplate('Buyer');

    await eventually(async () => expect((await old.api.get('/health/ready')).status).toBe(503));
    expect((await old.api.post(TEMPLATES, { name: 'Picker' })).status).toBe(503);
    expect((await api.all(TEMPLATES)).map(({ name }) => name)).toEqual(['Clerk', 'Buyer']);
  });

  it("leaves a duty that the target had edited to the target's own decision", async () => {
    const old = await startOld();
    await old.api.createTemplate('Clerk', {}, [await old.api.createDuty('Read')]);
    await old.api.commit();
    await promoteByName(old.api, old.api.in('PROD'));
    await editDuty(old.api.in('PROD'), 100000, { requiredUserLevel: 100 });
    await old.stop();

    const upgraded = await startInstance(old.env);
    const { conflicts } = await promote(upgraded.client('DEV'), upgraded.client('PROD'), { dryRun: true });
    expect(conflicts).toMatchObject([{ errorMessageId: 900145, message: expect.stringContaining('duty Read') }]);
  });

  it(
    'promotes on after an upgrade wherever it could before, with no force and no doubled duty',
    async () => {
      const old = await startOld({ ROLEBOOK_COMPANIES: SEEDS.flatMap(companiesOf).join() });
      for (const seed of SEEDS)
        await workAtRandom(
          seed,
          companiesOf(seed).map((name) => old.api.in(name)),
        );

      await old.stop();
      const copy = copyOfFolder(old.dataDir);
      const [upgraded] = await Promise.all([startInstance({ ...old.env, ROLEBOOK_DATA_DIR: copy }), old.start()]);

      const ship = shipper(() => upgraded);
      let promotions = 0;
      const brought = {};
      for (const seed of SEEDS) {
        const [dev, test, prod] = companiesOf(seed);
        for (const [from, to] of [...(seed % 2 ? [[dev, prod]] : []), [dev, test], [test, prod]]) {
          if (!(await promoteByName(old.api.in(from), old.api.in(to)))) break;
          const [source, target] = [upgraded.api.in(from), upgraded.api.in(to)];

          expect({ from, to, ...(await ship(source, target, { dryRun: true })) }).toMatchObject({
            from,
            to,
            conflicts: [],
          });
          const { objectChanges } = await ship(source, target);
          const shipped = await rolesIn(source);
          expect({ to, ...(await rolesIn(target)) }).toEqual({ to, ...shipped });
          expect((await ship(source, target)).objectChanges).toEqual([]);

          // Version 1 shipped only the duties that a role held. Of those, it never left fewer in the target.
          const held = shipped.duties.map(({ name }) => name);
          const unheld = objectChanges.filter(
            (change) => change.objectType === 'duty' && change.kind === 'created' && !held.includes(change.name),
          );
          brought[to] = (brought[to] ?? 0) + unheld.length;
          expect((await dutiesIn(target)).length - brought[to]).toBeLessThanOrEqual(
            (await dutiesIn(old.api.in(to))).length,
          );
          promotions++;
        }
      }
      expect(promotions).toBeGreaterThan(SEEDS.length);
    },
    SEEDS.length * 20_000,
  );
});
