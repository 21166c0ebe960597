import { BATCH_BYTES } from '../batch.js';
import { checkpointAt, eventAt, readAfter, START } from '../checkpoint.js';
import { chunksByBytes } from '../chunks.js';
import type { EventLog } from '../event-log.js';
import { assertNotMoved, IDENTITY_REGISTER, readIdentity, type Identity } from '../identity-register.js';
import { byteSize } from '../recorded-event.js';
import type { SqliteLog } from './sqlite-log.js';

const PAGE = 1000;
const PAGE_BYTES = 8 * BATCH_BYTES;

const ELSEWHERE = 'Copy to an empty store, or set another ROLEBOOK_STREAM_PREFIX.';

interface CopiedCompany {
  company: string;
  /** By this run. */
  copied: number;
  /** Where the target ends. */
  head: number;
}

type OnCopied = (progress: CopiedCompany) => void;

interface Copied {
  companies: CopiedCompany[];
  /** Otherwise a service has the source open, and may write more to it. */
  isFinished: boolean;
}

/**
 * Copies every event with its id and sequence. Run again, it goes on from where the target ends.
 * Until it is finished only the source can be served, and from then on only the target.
 */
export async function copyLog(
  source: SqliteLog,
  target: EventLog,
  targetHosts: string,
  onProgress: OnCopied,
): Promise<Copied> {
  const isFinished = source.tryToLockOthersOut();
  const own = (await readIdentity(source)).value!;
  const { value: theirs } = await readIdentity(target);
  const identity: Identity = { logId: own.logId, givenUp: own.givenUp };
  // The last run may have failed between marking the source and opening the target.
  if (theirs?.logId !== own.logId) assertNotMoved(own);

  const companies = await Promise.all(source.companies().map((company) => copiedSoFar(source, target, company)));
  // An instance that was pointed at the target too early has only noted there that it misses the log.
  const isTaken = theirs && theirs.logId !== own.logId && !theirs.missing;
  if (isTaken && companies.every(({ head }) => head === 0)) {
    throw new Error(`The target already belongs to another log (${theirs.logId}). ${ELSEWHERE}`);
  }
  if (own.movedTo && !theirs?.isBeingCopied) return { companies, isFinished: true };

  await setRegister(target, IDENTITY_REGISTER, { ...identity, isBeingCopied: true });
  for (const progress of companies) await copyRest(source, target, progress, onProgress);
  if (!isFinished) return { companies, isFinished };

  // The relay's checkpoints come along, so that Kafka is not sent everything again.
  for (const name of source.registerNames().filter((name) => name !== IDENTITY_REGISTER)) {
    await setRegister(target, name, (await source.readRegister<object>(name)).value!);
  }
  await setRegister(source, IDENTITY_REGISTER, { ...identity, movedTo: targetHosts });
  await setRegister(target, IDENTITY_REGISTER, identity);
  return { companies, isFinished };
}

async function copiedSoFar(source: EventLog, target: EventLog, company: string): Promise<CopiedCompany> {
  const head = await target.head(company);
  const checkpoint = head === 0 ? START : checkpointAt((await eventAt(target, company, head))!);
  if (await readAfter(source, company, checkpoint, 1)) return { company, copied: 0, head };
  throw new Error(`The target holds events of ${company} that this log does not. Nothing was copied. ${ELSEWHERE}`);
}

/** Moves `progress` on as it goes. */
async function copyRest(source: EventLog, target: EventLog, progress: CopiedCompany, tell: OnCopied): Promise<void> {
  const { company } = progress;
  for (;;) {
    const page = await source.read(company, progress.head, PAGE, PAGE_BYTES);
    if (page.length === 0) return;

    for (const chunk of chunksByBytes(page, byteSize, BATCH_BYTES)) {
      if ((await target.append(company, chunk, BATCH_BYTES)) === 'conflict') {
        throw new Error(`Something else is writing ${company} to the target. Stop it, then run this again.`);
      }
      progress.copied += chunk.length;
      progress.head += chunk.length;
      tell(progress);
    }
  }
}

async function setRegister(log: EventLog, name: string, value: object): Promise<void> {
  const { revision } = await log.readRegister(name);
  if (!(await log.writeRegister(name, revision, value))) {
    throw new Error('Something else is writing to the target. Stop it, then run this again.');
  }
}
