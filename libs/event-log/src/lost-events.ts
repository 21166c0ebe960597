import { lossBefore, readAfter, type CompanyCheckpoint, type Loss } from './checkpoint.js';
import type { EventLog } from './event-log.js';
import type { Identity } from './identity-register.js';
import { isRefusalByLog, LogError } from './log-error.js';

export type LostEvents = CompanyCheckpoint & Loss;

/** Those of the checkpoints whose events the log lacks, and that nobody has given up. */
export async function lostEventsOf(
  log: EventLog,
  identity: Identity | undefined,
  checkpoints: CompanyCheckpoint[],
): Promise<LostEvents[]> {
  const expected = [...checkpoints, ...(identity?.missing ? [identity.missing] : [])];
  const lost = await Promise.all(
    expected.map(async ({ company, checkpoint }) => {
      if (identity?.givenUp?.includes(checkpoint.logId)) return [];
      if (await readAfter(log, company, checkpoint, 1).catch(unlessOfOneStream)) return [];
      return [{ company, checkpoint, ...(await lossBefore(log, company, checkpoint)) }];
    }),
  );
  // Several may tell of one company. The one that had come furthest knows most.
  const byCompany = new Map<string, LostEvents>();
  for (const one of lost.flat().sort((left, right) => left.to - right.to)) byCompany.set(one.company, one);
  return [...byCompany.values()];
}

/** The cause is for the operator. The error's own words are for anyone, so they name no company. */
export function lostEventsError(lost: LostEvents[]): LogError {
  const ranges = lost.map(({ company, from, to }) => `${company} lacks at least positions ${from} to ${to}`);
  return new LogError('logLacksEvents', [], new Error(ranges.join('; ')));
}

/** A stream that cannot be read stops its own company, and says nothing of the others. */
function unlessOfOneStream(error: unknown): true {
  if (isRefusalByLog(error) || (error as LogError).code === 'newerFormat') return true;
  throw error;
}
