import { isoNow } from '#runtime';
import { LogError } from '../log-error.js';
import { PAGE_BYTES } from '../recorded-event.js';
import type { CompanyStream } from './company-stream.js';
import type { Connection } from './connection.js';
import { continuedBy, isOwn, type OwnEntry } from './entries.js';
import { foreignTypeOf, skipRegisterOf, type Skip } from './foreign-events.js';
import type { Entry } from './node-client.js';
import type { Registers } from './registers.js';

const PAGE = 2000;

/** How many of each type. */
export type Skipped = Map<string, number>;

/** Has every reader pass over all that other programs have appended to the company's stream so far. */
export async function skipForeignEvents(
  connection: Connection,
  registers: Registers,
  stream: CompanyStream,
  company: string,
  logId: string,
): Promise<Skipped> {
  const register = skipRegisterOf(company);
  const { value: { skips } = { skips: [] }, revision } = await registers.read<{ skips: Skip[] }>(register);
  const skip: Skip = { through: skips.at(-1)?.through ?? 0, time: isoNow(), logId, displaced: [] };
  const skipped: Skipped = new Map();

  let previous: OwnEntry | undefined = skips.at(-1)?.displaced.find(({ sequence }) => sequence === skip.through);
  for await (const entry of entriesAfter(connection, stream.name, skip.through)) {
    if (isOwn(entry)) {
      previous = entry;
      continue;
    }
    const type = foreignTypeOf(entry);
    skipped.set(type, (skipped.get(type) ?? 0) + 1);
    skip.through = entry.sequence;
    previous = previous && (await rightfulAfter(connection, stream, previous));
    if (previous) skip.displaced.push(previous);
  }

  if (skipped.size === 0 || (await registers.write(register, revision, { skips: [...skips, skip] }))) return skipped;
  return skipForeignEvents(connection, registers, stream, company, logId);
}

async function* entriesAfter(connection: Connection, stream: string, after: number): AsyncGenerator<Entry> {
  for (;;) {
    const { entries } = await connection.ask((node) => node.read(stream, after, PAGE, PAGE_BYTES));
    if (entries.length === 0) return;
    yield* entries;
    after = entries.at(-1)!.sequence;
  }
}

/** The next event of a large change, if the entry left that unfinished. */
async function rightfulAfter(
  connection: Connection,
  { aside }: CompanyStream,
  { sequence, metadata: { continued } }: OwnEntry,
): Promise<OwnEntry | undefined> {
  if (!continued) return undefined;
  const change = await connection.ask((node) => aside.get(node, continued.changeId));
  if (!change) throw new LogError('streamDeleted', [aside.stream]);
  return continuedBy(continued, change.entriesAfter(sequence)[0]!);
}
