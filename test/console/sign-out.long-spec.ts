import { join } from 'node:path';
import { openEmbeddedLog } from '#event-log';
import { follow } from '../events/reader.js';
import { copyOf } from '../login/sign-on.js';
import { Api } from '../support/api.js';
import { Clock } from '../support/clock.js';
import { describeOnEachLog } from '../support/each-log.js';
import { startEventStore } from '../support/eventstore/start.js';
import { startInstance, type Instance } from '../support/instance.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { Visitor } from './visitor.js';

const signedIn = ({ url }: Instance) => new Visitor(url).signIn();
const signOut = async (visitor: Visitor) => (await visitor.get(TEMPLATES)).submit('sign-out');
const statusAt = async (instance: Instance, visitor: Visitor) =>
  (await copyOf(visitor, instance).get(TEMPLATES)).status;

let instance: Instance;
let clock: Clock;
let stream: Awaited<ReturnType<typeof follow>>;
let statusOfReconnection: number;

// An event stream outlasts its sign-out by up to a minute. That passes while the other tests run.
beforeAll(async () => {
  clock = new Clock();
  instance = await startInstance(clock.env);
  const visitor = await signedIn(instance);
  const { cookie } = visitor;
  stream = await follow(new Api(instance.url), { cookie });
  stream.listen();
  await signOut(visitor);
  statusOfReconnection = (await follow(new Api(instance.url), { cookie })).response.resume().statusCode;
});

describeOnEachLog('signing out', (log) => {
  it('ends that one session on every instance, and after a restart', async () => {
    const one = await startInstance(log.env);
    const other = await startInstance(log.env.ROLEBOOK_EVENTSTORE_URL ? log.env : one.env);
    const [leaving, staying] = [await signedIn(one), await signedIn(one)];
    const copy = copyOf(leaving, one);
    expect(await statusAt(other, copy)).toBe(200);

    await signOut(leaving);
    expect([await statusAt(one, copy), await statusAt(other, copy), await statusAt(other, staying)]).toEqual([
      401, 401, 200,
    ]);
    // A promotion's page is drawn on a background thread.
    expect((await copy.get('/console/promotion?to=PROD')).status).toBe(401);
    expect((await new Api(one.url, copy.cookies.get('rolebook_session')).get(TEMPLATES)).status).toBe(401);

    await Promise.all([one.kill(), other.kill()]);
    await one.start();
    expect([await statusAt(one, copy), await statusAt(one, staying)]).toEqual([401, 200]);
    await one.kill();
  });
});

describe('the sign-outs that are kept', () => {
  async function listed() {
    const log = await openEmbeddedLog(instance.dataDir);
    const { value } = await log.readRegister<{ listed: unknown[] }>('sign-outs-100000').finally(() => log.close());
    return value!.listed.length;
  }

  it('hold against a backup from before them', async () => {
    const [visitor, backup] = [await signedIn(instance), join(temporaryFolder(), 'backup')];
    expect((await runCli(['backup', backup], { ROLEBOOK_DATA_DIR: instance.dataDir })).code).toBe(0);
    const restored = await startInstance({ ROLEBOOK_DATA_DIR: backup });
    expect([await statusAt(instance, visitor), await statusAt(restored, visitor)]).toEqual([200, 401]);
    await restored.kill();
  });

  it('are bounded, with none of them forgotten too soon', async () => {
    const copies: Visitor[] = [];
    for (let round = 0; round < 11; round++) {
      clock.pass(1);
      const visitors = await Promise.all(times(10, () => signedIn(instance)));
      copies.push(...visitors.map((visitor) => copyOf(visitor, instance)));
      await Promise.all(visitors.map(signOut));
    }
    expect(await listed()).toBe(100);
    expect(new Set(await Promise.all(copies.map((copy) => statusAt(instance, copy))))).toEqual(new Set([401]));

    clock.pass(12 * 60);
    await signOut(await signedIn(instance));
    expect(await listed()).toBe(1);
  });
});

it('goes on for a while without the log, and says that a sign-out was not recorded', async () => {
  const servers = await startEventStore();
  const cutOff = await startInstance({ ROLEBOOK_EVENTSTORE_URL: servers.url });
  const visitor = await signedIn(cutOff);
  await visitor.get(TEMPLATES);
  const copy = copyOf(visitor, cutOff);
  await servers.stop();

  const reply = await signOut(visitor);
  expect([reply.status, visitor.cookies.has('rolebook_session')]).toEqual([503, false]);
  expect(reply.text).toContain('Error 900242');
  expect(await statusAt(cutOff, copy)).toBe(503);
});

it('ends an event stream that was open at the sign-out, and opens it no more', async () => {
  await stream.closed;
  expect([stream.response.statusCode, stream.response.complete, statusOfReconnection]).toEqual([200, true, 401]);
  expect(instance.process.isRunning).toBe(true);
}, 90_000);
