import {
  assign,
  assignmentsOf,
  can,
  createRole,
  createUser,
  END,
  EVALUATION,
  GRANTS,
  instancesOf,
  question,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { Clock } from '../support/clock.js';
import { startStandIn, type StandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { startInstance, type Instance } from '../support/instance.js';
import { temporaryFolder } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';

const TEST_MS = 120_000;
const TOO_STALE = 900070;
const ASKED = question('ann', 'order:place');
const REVOCATION = instancesOf(`${assignmentsOf(100000)}/100000`, END);

const started: Instance[] = [];
const start = async (env) => started[started.push(await startInstance(env)) - 1];
afterEach(() => Promise.all(started.splice(0).map((instance) => instance.kill())));

async function letAnnOrder(api: Api) {
  await assign(api, await createUser(api, 'ann'), (await createRole(api, 'Buyer', ['order:place'])).roleId);
}

describe('on EventStoreDB (stand-in)', () => {
  let standIn: StandIn;
  beforeEach(async () => {
    standIn = await startStandIn({ size: 3 });
  });
  afterEach(() => standIn.stop());

  it(
    'decides through a short outage, and refuses every decision in a long one, though the clock shows no time passing',
    async () => {
      const [patient, strict] = await Promise.all(
        ['600', '1'].map((seconds) =>
          start({ ROLEBOOK_EVENTSTORE_URL: standIn.url, ROLEBOOK_MAX_STALE_SECONDS: seconds, ...new Clock().env }),
        ),
      );
      await letAnnOrder(patient.api);
      for (const { api } of [patient, strict])
        await eventually(async () => expect(await can(api, 'ann', 'order:place')).toBe(true));

      await standIn.goDown();
      await eventually(
        async () => expectRefusal(await strict.api.in('DEV').post(EVALUATION, ASKED), 503, TOO_STALE),
        30_000,
      );
      // So many go to a background thread.
      const many = { ...ASKED, evaluations: times(2000, () => ({ context: { any: 'thing' } })) };
      for (const reply of [
        await strict.api.in('DEV').post('/access/v1/evaluations', many),
        await strict.api.in('DEV').post('/access/v1/search/subject', ASKED),
        await strict.api.get(GRANTS),
      ]) {
        expectRefusal(reply, 503, TOO_STALE);
      }
      expect((await strict.api.get(TEMPLATES)).status).toBe(200);
      expect((await patient.api.in('DEV').ok('POST', '/access/v1/evaluations', many)).evaluations[0]).toEqual({
        decision: true,
      });

      await standIn.comeUp();
      await eventually(async () => expect(await can(strict.api, 'ann', 'order:place')).toBe(true), 30_000);
    },
    TEST_MS,
  );

  it(
    'takes no comfort from a deposed leader, which still answers and lacks a revocation',
    async () => {
      const [old, elected] = standIn.nodes;
      const cutOff = await start({ ROLEBOOK_EVENTSTORE_URL: old.url, ROLEBOOK_MAX_STALE_SECONDS: '2' });
      await letAnnOrder(cutOff.api);
      expect(await can(cutOff.api, 'ann', 'order:place')).toBe(true);

      old.hang();
      standIn.elect();
      old.wake(TEST_MS);
      await (await start({ ROLEBOOK_EVENTSTORE_URL: elected.url })).api.ok('POST', REVOCATION);
      await eventually(async () => {
        const { errorId, body } = await cutOff.api.in('DEV').post(EVALUATION, ASKED);
        expect([TOO_STALE, false]).toContain(errorId ?? body.decision);
      }, 20_000);
    },
    TEST_MS,
  );
});

it(
  'honours an assignment and its revocation on an instance whose clock is an hour behind',
  async () => {
    const shared = { ROLEBOOK_DATA_DIR: temporaryFolder() };
    const NODE_OPTIONS = `--import=${new URL('../support/clock-ahead.js?hours=1', import.meta.url)}`;
    const [ahead, behind] = [await start({ ...shared, NODE_OPTIONS }), await start(shared)];
    const decisionAt = async (position: number) =>
      (await behind.api.in('DEV').post(EVALUATION, ASKED, { 'rolebook-min-position': `${position}` })).body.decision;

    await letAnnOrder(ahead.api);
    expect(await decisionAt((await ahead.api.events()).length)).toBe(true);
    expect(await decisionAt((await ahead.api.post(REVOCATION)).position)).toBe(false);
  },
  TEST_MS,
);
