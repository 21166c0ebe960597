import { promote } from '#client';
import { modelSeeds } from '../support/random.js';
import { editDuty, exported, inFormat1, shipper } from '../repository/shipping.js';
import type { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { copyOfFolder, executableIn, type Env } from '../support/processes.js';
import { DUTIES, TEMPLATES } from '../support/server.js';
import { buildRelease, describeWithRelease } from './v1/build.js';
import { promoteByName, workAtRandom } from './v1/random-history.js';

const SEEDS = modelSeeds(14);
const companiesOf = (seed: number) => ['DEV', 'TEST', 'PROD'].map((name) => name + seed);

const dutiesIn = async (api: Api) => (await api.all(DUTIES)).map(({ dutyId, name }) => `${dutyId} ${name}`);

/** The committed roles, and the duties that they hold. */
async function rolesIn(api: Api) {
  const { duties, roleTemplates } = inFormat1(await exported(api));
  return { duties, roleTemplates };
}

describeWithRelease('a log that version 1 writes', () => {
  let release: string;
  beforeAll(() => void (release = buildRelease()), 180_000);

  const startOld = (env: Env = {}) => new Instance(env, executableIn(release)).start();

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
