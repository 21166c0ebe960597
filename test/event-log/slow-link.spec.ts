import { randomUUID } from 'node:crypto';
import { openEventStoreLog, type EventLog, type RecordedEvent } from '#event-log';
import { startStandIn, type StandIn } from '../support/eventstore/stand-in.js';
import { times } from '../support/times.js';

const events = times(40, (index): RecordedEvent => {
  const sequence = index + 1;
  const metadata = { time: '2026-01-01T00:00:00.000Z', userId: 1, logId: 'log', changeEnd: sequence, schemaVersion: 2 };
  return { id: randomUUID(), sequence, type: 'DeploymentRecorded', data: { commitId: sequence }, ...metadata };
});

describe('EventStoreDB over a slow link', () => {
  let standIn: StandIn;
  let log: EventLog;

  beforeAll(async () => {
    standIn = await startStandIn();
    log = await openEventStoreLog(standIn.url);
    await log.append('DEV', events);
  });
  afterAll(async () => {
    await log.close();
    await standIn.stop();
  });

  it('lets a read go on past the time limit of a call while events keep coming', async () => {
    standIn.slowDown(100);
    expect(await log.read('DEV', 0, events.length)).toEqual(events);
  });

  it('gives a large append longer than a small one', async () => {
    const data = { commitId: 1, message: 'x'.repeat(1_000_000), templateCount: 0 };
    standIn.slowDown(2600);
    expect(await log.append('PROD', [{ ...events[0], type: 'CommitRecorded', data }])).toBe('appended');
  });

  it('times an append by the size that it is told, and serialises it only to send it', async () => {
    let serialised = 0;
    const data = { toJSON: () => ({ commitId: ++serialised }) };
    standIn.slowDown(2600);
    expect(await log.append('TEST', [{ ...events[0], data }], 1_000_000)).toBe('appended');
    expect(serialised).toBe(1);
  });

  it('fails a read once nothing comes', async () => {
    standIn.slowDown(600_000);
    await expect(log.read('DEV', 0, events.length)).rejects.toMatchObject({ code: 'logUnavailable' });
  });
});
