import { BATCH_BYTES } from './batch.js';
import { checkpointAt, readAfter, START, type Checkpoint } from './checkpoint.js';
import { chunksByBytes } from './chunks.js';
import type { EventLog } from './event-log.js';
import { IDENTITY_REGISTER, LogIdentity, type Identity } from './log-identity.js';
import { byteSize } from './recorded-event.js';
import type { SqliteLog } from './sqlite/sqlite-log.js';

const PAGE = 1000;
const PAGE_BYTES = 8 * BATCH_BYTES;

export interface CopiedCompany {
  company: string;
  copied: number;
  head: number;
}

/** Copies every event with its id and sequence. Run again, it goes on from where the target ends. */
export async function copyLog(
  source: SqliteLog,
  target: EventLog,
  onProgress: (company: string, position: number) => void,
): Promise<CopiedCompany[]> {
  const logId = await new LogIdentity(source).current();
  const { value: targetIdentity } = await target.readRegister<Identity>(IDENTITY_REGISTER);
  const companies = source.companies();
  const checkpoints = await Promise.all(companies.map((company) => endOfCommonPart(source, target, company)));
  if (targetIdentity && targetIdentity.logId !== logId && checkpoints.every(({ sequence }) => sequence === 0)) {
    throw new Error(`The target already belongs to another log (${targetIdentity.logId}). Copy to an empty store.`);
  }

  // A large change arrives in several appends, so no instance may serve from the target until all of it is there.
  await setRegister(target, IDENTITY_REGISTER, { logId, isBeingCopied: true });

  const report: CopiedCompany[] = [];
  for (const [index, company] of companies.entries()) {
    const from = checkpoints[index]!.sequence;
    const head = await copyEvents(source, target, company, from, onProgress);
    report.push({ company, copied: head - from, head });
  }

  // The relay's checkpoints come along, so that Kafka is not sent everything again.
  for (const name of source.registerNames().filter((name) => name !== IDENTITY_REGISTER)) {
    await setRegister(target, name, (await source.readRegister<object>(name)).value!);
  }
  await setRegister(target, IDENTITY_REGISTER, { logId });
  return report;
}

async function endOfCommonPart(source: EventLog, target: EventLog, company: string): Promise<Checkpoint> {
  const head = await target.head(company);
  const checkpoint = head === 0 ? START : checkpointAt((await target.read(company, head - 1, 1))[0]!);
  if (await readAfter(source, company, checkpoint, 1)) return checkpoint;
  throw new Error(`The target holds events of ${company} that this log does not. Nothing was copied.`);
}

async function copyEvents(
  source: EventLog,
  target: EventLog,
  company: string,
  position: number,
  onProgress: (company: string, position: number) => void,
): Promise<number> {
  for (;;) {
    const page = await source.read(company, position, PAGE, PAGE_BYTES);
    if (page.length === 0) return position;

    for (const chunk of chunksByBytes(page, byteSize, BATCH_BYTES)) {
      if ((await target.append(company, chunk, BATCH_BYTES)) === 'conflict') {
        throw new Error(`Something else is writing ${company} to the target. Stop it, then run this again.`);
      }
      position += chunk.length;
      onProgress(company, position);
    }
  }
}

async function setRegister(log: EventLog, name: string, value: object): Promise<void> {
  const { revision } = await log.readRegister(name);
  if (!(await log.writeRegister(name, revision, value))) {
    throw new Error('Something else is writing to the target. Stop it, then run this again.');
  }
}
