import { randomUUID } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { jsonEvent } from '@eventstore/db-client';
import { checkpointAt, confirmRestore, LogIdentity, openEventStoreLog, readAfter } from '#event-log';
import { startLink } from '../support/eventstore/link.js';
import { Outsider } from '../support/eventstore/outsider.js';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { times } from '../support/times.js';

/** A hundred of its events fill an append. */
const change = (after, count, name = 'å'.repeat(5000)) =>
  times(count, (index) => ({
    type: 'DutyDeleted',
    data: { dutyId: index, name },
    id: randomUUID(),
    schemaVersion: 3,
    sequence: after + index + 1,
    time: '2026-12-21T09:30:00.000Z',
    userId: 7,
    logId: 'a log',
    changeEnd: after + count,
  }));

const idsOf = (events) => events.map(({ id }) => id);

describe(`a change of several appends, on EventStoreDB (${KIND_OF_SERVER})`, () => {
  let servers, link, outsider, writer, other, company, stream, aside, small, large;

  beforeAll(async () => {
    servers = await startEventStore();
    link = await startLink(servers.url);
    outsider = new Outsider(servers.url);
  });
  beforeEach(async () => {
    company = randomUUID();
    [stream, aside] = [`rolebook-${company}`, `rolebook_aside-${company}`];
    [small, large] = [change(0, 2, 'Small'), change(2, 350)];
    link.onAppend = () => undefined;
    await link.mend();
    [writer, other] = [await openEventStoreLog(link.url), await openEventStoreLog(servers.url)];
    await other.append(company, small);
  });
  afterEach(() => Promise.all([writer.close(), other.close()]));
  afterAll(() => Promise.all([link.cut(), outsider.close()]).then(() => servers.stop()));

  /** The writer gets that many appends into the company's stream, and is then gone. */
  async function abandonAfter(appends) {
    const isGone = new Promise((resolve) => {
      link.onAppend = (to, moment) =>
        to === stream && moment === 'before' && appends-- === 0 && link.cut().then(resolve);
    });
    const outcome = await writer.append(company, large).catch(({ code }) => code);
    await isGone;
    await writer.close();
    return outcome;
  }

  const untilCleared = () => eventually(async () => expect(await outsider.typesIn(aside)).toEqual(['AsideCleared']));

  async function whileAttending(check) {
    const leave = other.rivalsIn(company).attend();
    await check().finally(leave);
  }

  it('ends as plain events of the stream, with nothing left aside', async () => {
    large[0].idempotency = { clientId: 'admin', key: 'k', requestHash: 'h' };
    expect(await writer.append(company, large)).toBe('appended');
    await untilCleared();
    expect(idsOf(await outsider.read(stream))).toEqual(idsOf([...small, ...large]));
    expect(await other.read(company, 0, 1000)).toEqual([...small, ...large]);
  });

  it('is no part of a change that fits one append', async () => {
    const appends = [];
    link.onAppend = (to, moment) => moment === 'before' && appends.push(to);
    expect(await writer.append(company, change(2, 100))).toBe('appended');
    expect(appends).toEqual([stream]);
  });

  it('is read whole from its first append on, in any range', async () => {
    expect(await abandonAfter(2)).toBe('appended');
    const copied = (await outsider.read(stream)).length;
    const all = [...small, ...large];
    expect(copied).toBeLessThan(all.length - 100);

    expect([await other.head(company), await other.apparentHead(company)]).toEqual([all.length, all.length]);
    for (const after of [0, 1, 2, copied - 1, copied, copied + 1, 300, all.length - 1, all.length, all.length + 1]) {
      for (const limit of [1, 2, 1000]) {
        expect(idsOf(await other.read(company, after, limit))).toEqual(idsOf(all.slice(after, after + limit)));
      }
      expect(idsOf(await other.read(company, after, 10, 1))).toEqual(idsOf(all.slice(after, after + 1)));
    }
    expect(await readAfter(other, company, checkpointAt(all[copied - 1]), 1000)).toEqual(all.slice(copied));
    expect(await outsider.read(stream)).toHaveLength(copied);
  });

  it('lets nothing else land until another has finished it', async () => {
    await abandonAfter(1);
    const next = change(352, 1, 'Next');
    expect([await other.append(company, change(2, 1)), await other.append(company, next)]).toEqual([
      'conflict',
      'conflict',
    ]);
    expect(await other.append(company, change(352, 200))).toBe('conflict');

    await other.rivalsIn(company).finishChange();
    expect(await other.append(company, next)).toBe('appended');
    expect(idsOf(await outsider.read(stream))).toEqual(idsOf([...small, ...large, ...next]));
  });

  it('is finished and cleared away though nobody writes', async () => {
    await abandonAfter(1);
    await whileAttending(untilCleared);
    expect(idsOf(await outsider.read(stream))).toEqual(idsOf([...small, ...large]));
  });

  it('stays aside while its writer may still decide it, and goes with the next write', async () => {
    expect(await abandonAfter(0)).toBe('outcomeUnknown');
    expect(await other.read(company, 0, 1000)).toEqual(small);
    const parts = idsOf(await outsider.read(aside));
    expect(parts).toHaveLength(4);

    const { largeChanges } = other.companies.get(company);
    await largeChanges.tidy();
    expect(idsOf(await outsider.read(aside))).toEqual(parts);
    await other.append(company, change(2, 1));
    await largeChanges.tidy();
    expect(await outsider.typesIn(aside)).toEqual(['AsideCleared']);
  });

  it('stays aside until it is copied, though a mark that all is cleared follows it', async () => {
    await abandonAfter(1);
    await outsider.append(aside, jsonEvent({ type: 'AsideCleared', data: {} }));
    await whileAttending(untilCleared);
    expect(idsOf(await outsider.read(stream))).toEqual(idsOf([...small, ...large]));
  });

  it('is refused for certain if it cannot be put aside', async () => {
    link.onAppend = (to, moment) => to === aside && moment === 'after' && link.cut();
    await expect(writer.append(company, large)).rejects.toMatchObject({ code: 'logUnavailable' });
    expect(await other.head(company)).toBe(2);
  });

  it('wins or loses whole against another that is put aside at the same time', async () => {
    const rival = change(2, 250);
    const outcomes = await Promise.all([writer.append(company, large), other.append(company, rival)]);
    expect(outcomes.toSorted()).toEqual(['appended', 'conflict']);
    await whileAttending(untilCleared);
    expect(idsOf(await outsider.read(stream, 2))).toEqual(idsOf(outcomes[0] === 'appended' ? large : rival));
  });

  it('is finished before a restore is recorded, as from a backup that was made in the middle of it', async () => {
    await abandonAfter(1);
    await confirmRestore(other, [company], []);
    await new LogIdentity(other).current();
    expect(await outsider.typesIn(stream)).toEqual([...times(352, () => 'DutyDeleted'), 'LogRestored']);
  });

  it('is not begun where the aside has a limit, and does not seem to end early if the aside is lost', async () => {
    await outsider.setMetadata(aside, { maxAge: 60 });
    await expect(writer.append(company, large)).rejects.toMatchObject({ parameters: [aside, '$maxAge'] });

    await outsider.setMetadata(aside, {});
    await abandonAfter(1);
    await outsider.setMetadata(aside, { truncateBefore: 2 });
    for (const [after, limit] of [
      [0, 1000],
      [300, 10],
    ]) {
      await expect(other.read(company, after, limit)).rejects.toMatchObject({
        code: 'streamDeleted',
        parameters: [aside],
      });
    }
  });

  it('is not begun where the aside was truncated beyond its end', async () => {
    await outsider.setMetadata(aside, { truncateBefore: 1000 });
    await expect(writer.append(company, large)).rejects.toMatchObject({ parameters: [aside, '$tb'] });
    expect(await other.head(company)).toBe(2);
  });

  it("can be read, in any pages, up to another program's event after it", async () => {
    await writer.append(company, large);
    await untilCleared();
    await outsider.append(stream, jsonEvent({ type: 'OrderPlaced', data: {} }));
    expect(await other.read(company, 0, 5)).toHaveLength(5);
    expect(await other.read(company, 5, 1000)).toEqual(large.slice(3));
  });

  describe("where another program's event meets a restore", () => {
    const intrude = () => outsider.append(stream, ...times(2, () => jsonEvent({ type: 'OrderPlaced', data: {} })));

    async function expectRestoreAfterSkipped() {
      await new LogIdentity(other).current();
      const skipped = { type: 'ForeignEventSkipped' };
      const restored = { type: 'LogRestored', data: { restoredTo: small[1].time } };
      expect(await other.read(company, 2, 10)).toMatchObject([skipped, skipped, restored]);
    }

    it('is skipped before that can be confirmed, and is not taken for the last that was kept', async () => {
      await intrude();
      await expect(confirmRestore(other, [company], [])).rejects.toMatchObject({ code: 'foreignEvent' });
      await other.skipForeignEvents(company, 'a log');
      await confirmRestore(other, [company], []);
      await expectRestoreAfterSkipped();
    });

    it('does not keep a restore that was just confirmed from being recorded', async () => {
      await confirmRestore(other, [company], []);
      await intrude();
      await other.skipForeignEvents(company, (await other.readRegister('identity')).value.logId);
      await expectRestoreAfterSkipped();
    });
  });

  it.each([2, 260])('stays whole when another program appends %i events in the middle of it', async (count) => {
    await abandonAfter(1);
    const foreign = times(count, () => jsonEvent({ type: 'OrderPlaced', data: {} }));
    await outsider.append(stream, ...foreign);
    await expect(other.rivalsIn(company).finishChange()).rejects.toMatchObject({ code: 'foreignEvent' });
    await expect(other.read(company, 300, 10)).rejects.toMatchObject({ code: 'foreignEvent' });

    expect(await other.skipForeignEvents(company, 'a log')).toEqual(new Map([['OrderPlaced', count]]));
    await whileAttending(untilCleared);
    const events = await other.read(company, 0, 1000);
    expect(events.slice(0, 352)).toEqual([...small, ...large]);
    expect(events.slice(352).filter(({ type }) => type !== 'ForeignEventSkipped')).toEqual([]);
    expect(await other.append(company, change(events.length, 1))).toBe('appended');
  });
});

describe('a change of several appends, on the stand-in', () => {
  async function withLog(options, use) {
    const standIn = await startStandIn(options);
    const log = await openEventStoreLog(standIn.url);
    await use(log, standIn).finally(() => log.close().then(standIn.stop));
  }

  it('leaves nothing aside on the disks after a scavenge, and keeps the rights of that stream', () =>
    withLog({}, async (log, standIn) => {
      const [aside, $acl] = ['rolebook_aside-DEV', { $r: 'rolebook' }];
      const textAside = () =>
        standIn
          .events(aside)
          .map(({ data }) => (Buffer.isBuffer(data) ? gunzipSync(data) : JSON.stringify(data)))
          .join();
      standIn.setMetadata(aside, { $acl });
      await log.append('DEV', change(0, 200, 'A private name'.padEnd(10_000)));
      await eventually(() => expect(standIn.metadataOf(aside)).toEqual({ $acl, $tb: 2 }));
      expect(textAside()).toContain('A private name');
      standIn.scavenge();
      expect(textAside()).toBe('{}');
    }));

  it('leaves nothing on the disks when an aside that is truncated beyond its end refuses it', () =>
    withLog({}, async (log, standIn) => {
      standIn.setMetadata('rolebook_aside-DEV', { $tb: 1000 });
      await expect(log.append('DEV', change(0, 200))).rejects.toMatchObject({ code: 'streamLimited' });
      standIn.scavenge();
      expect(standIn.events('rolebook_aside-DEV')).toMatchObject([{ type: 'AsideCleared' }]);
    }));

  it('can be made after an operator has deleted the aside', () =>
    withLog({}, async (log, standIn) => {
      for (const after of [0, 200]) {
        expect(await log.append('DEV', change(after, 200))).toBe('appended');
        await eventually(() => expect(standIn.events('rolebook_aside-DEV').at(-1).type).toBe('AsideCleared'));
        standIn.softDelete('rolebook_aside-DEV');
      }
      expect(standIn.events('rolebook-DEV')).toHaveLength(400);
    }));

  it('is refused for certain by a server that was set to take less than its default', () =>
    withLog({ maxAppendBytes: 100_000 }, async (log, standIn) => {
      await expect(log.append('DEV', change(0, 200))).rejects.toMatchObject({ code: 'appendLimitLowered' });
      expect(standIn.events('rolebook-DEV')).toEqual([]);
    }));
});
