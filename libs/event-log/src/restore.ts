import { randomUUID } from 'node:crypto';
import type { EventData } from '#catalog';
import { isoNow } from '#runtime';
import type { CompanyCheckpoint } from './checkpoint.js';
import type { EventLog } from './event-log.js';
import { BACKUP_REGISTER, readIdentity, writeIdentity } from './identity-register.js';
import type { Backup, Identity, Restore } from './identity-register.js';
import { LogError } from './log-error.js';
import { lostEventsOf, type LostEvents } from './lost-events.js';
import { BY_OPERATOR, recordedEvent, SCHEMA_VERSION, type RecordedEvent } from './recorded-event.js';

const MAX_PAGE = 256;

/** For a log without an identity: a new one, or a backup, which to serve is to restore. */
export async function firstIdentity(log: EventLog, companies: string[]): Promise<Identity> {
  const { value: backup } = await log.readRegister<Backup>(BACKUP_REGISTER);
  if (!backup) return { logId: randomUUID() };

  const { givenUp, backupTime } = backup;
  const restore: Restore = { reason: 'backup', backupTime, companies: union(companies, backup.companies) };
  return { logId: randomUUID(), givenUp, restore };
}

/** Gives up what the log lacks. It takes a new id, since it will use the lost events' sequences again. */
export async function confirmRestore(
  log: EventLog,
  companies: string[],
  checkpoints: CompanyCheckpoint[],
): Promise<LostEvents[]> {
  // A stream that can be mended must be so first, or it would go on without a word of the restore.
  for (const company of companies) await log.apparentHead(company).catch(unlessDeleted);
  for (;;) {
    const { value, revision } = await readIdentity(log);
    if (value?.isBeingCopied) throw new LogError('copyUnfinished');
    const before = value ?? (await firstIdentity(log, companies));
    const lost = await lostEventsOf(log, before, checkpoints);

    const lastLostSequences = Object.fromEntries(lost.map(({ company, to }) => [company, to]));
    const restore: Restore = {
      reason: 'confirmation',
      ...before.restore,
      companies: union(companies, before.restore?.companies, Object.keys(lastLostSequences)),
      lastLostSequences,
    };
    const lostIds = lost.map(({ checkpoint }) => checkpoint.logId);
    const givenUp = union(before.givenUp, [before.logId], lostIds);
    if (await writeIdentity(log, revision, { logId: randomUUID(), givenUp, restore })) return lost;
  }
}

/** Makes `LogRestored` each company's first own event under the new id. Several may do so at once, or after a crash. */
export async function recordRestore(log: EventLog, logId: string, restore: Restore): Promise<void> {
  for (const company of restore.companies) await recordIn(log, company, logId, restore).catch(unlessDeleted);
}

/** Such a company stays stopped by itself. */
function unlessDeleted(error: unknown): void {
  if ((error as LogError).code !== 'streamDeleted') throw error;
}

async function recordIn(log: EventLog, company: string, logId: string, restore: Restore): Promise<void> {
  const { reason, backupTime, lastLostSequences } = restore;
  const lastLostSequence = lastLostSequences?.[company] ?? null;
  for (let tried = -1; ;) {
    // The backup may have been made in the middle of a large change.
    await log.rivalsIn?.(company).finishChange();
    const head = await log.head(company);
    // A conflict means that the stream has grown.
    if (head === tried) throw new LogError('logUnavailable');
    tried = head;
    const last = await lastOwnEvent(log, company, head);
    if (last?.logId === logId) return;

    const restoredTo = backupTime ?? last?.time ?? null;
    const data: EventData['LogRestored'] = { reason, restoredTo, lastLostSequence };
    const metadata = { ...BY_OPERATOR, schemaVersion: SCHEMA_VERSION, time: isoNow(), logId, changeEnd: head + 1 };
    const event = recordedEvent(head + 1, randomUUID(), 'LogRestored', data, metadata);
    if ((await log.append(company, [event])) === 'appended') return;
  }
}

/** A skipped event bears the time and the log id of the skipping, which say nothing of what was kept. */
async function lastOwnEvent(log: EventLog, company: string, head: number): Promise<RecordedEvent | undefined> {
  for (let end = head, count = 1; end > 0; end -= count, count = Math.min(2 * count, MAX_PAGE, end)) {
    const own = (await log.read(company, end - count, count)).findLast(({ type }) => type !== 'ForeignEventSkipped');
    if (own) return own;
  }
  return undefined;
}

const union = (...lists: (string[] | undefined)[]): string[] => [...new Set(lists.flatMap((list) => list ?? []))];
