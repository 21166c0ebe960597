import { isoNow } from '#runtime';
import { PAGE_BYTES } from '../recorded-event.js';
import type { CompanyStream } from './company-stream.js';
import type { Connection } from './connection.js';
import { isOwn } from './entries.js';
import { foreignTypeOf, type Skip, type Skips } from './foreign-events.js';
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
  logId: string,
): Promise<Skipped> {
  const { name, aside, foreign } = stream;
  const { value, revision } = await registers.read<Skips>(foreign.register);
  const earlier = value?.skips.at(-1);
  const skip: Skip = { through: 0, ...earlier, time: isoNow(), logId };
  const skipped: Skipped = new Map();

  for await (const entry of entriesAfter(connection, name, skip.through)) {
    if (!isOwn(entry)) {
      const type = foreignTypeOf(entry);
      skipped.set(type, (skipped.get(type) ?? 0) + 1);
      skip.through = entry.sequence;
    } else if (skipped.size === 0) {
      const { continued, changeEnd } = entry.metadata;
      skip.interrupted = continued && { changeId: continued.changeId, changeEnd };
    }
  }
  if (skipped.size === 0) return skipped;

  const changeId = skip.interrupted?.changeId;
  if (changeId && changeId !== earlier?.interrupted?.changeId) {
    const change = await connection.ask(async (node) => (await aside.get(node, changeId)) ?? aside.refuseAsLost(node));
    await foreign.interrupted.put(change);
  }
  const isWritten = await registers.write(foreign.register, revision, { skips: [...(value?.skips ?? []), skip] });
  return isWritten ? skipped : skipForeignEvents(connection, registers, stream, logId);
}

async function* entriesAfter(connection: Connection, stream: string, after: number): AsyncGenerator<Entry> {
  for (;;) {
    const { entries } = await connection.ask((node) => node.read(stream, after, PAGE, PAGE_BYTES));
    if (entries.length === 0) return;
    yield* entries;
    after = entries.at(-1)!.sequence;
  }
}
