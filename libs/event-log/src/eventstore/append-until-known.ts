import { setTimeout as sleep } from 'node:timers/promises';
import { isRefusalByLog, LogError } from '../log-error.js';
import type { Connection } from './connection.js';
import { WrongNode, type NewEntry, type NodeClient } from './node-client.js';

const RETRY_PAUSES_MS = [50, 200, 500];
const RETRY_FOR_MS = 4000;

/** An attempt without an answer may have landed. Keeping its ids and position lets the store recognise the repeat. */
export async function appendUntilKnown(
  connection: Connection,
  stream: string,
  after: number,
  entries: NewEntry[],
  bytes = 0,
): Promise<'appended' | 'conflict'> {
  const giveUpAt = performance.now() + RETRY_FOR_MS;
  let mayHaveLanded = false;
  for (let attempt = 0; ; attempt++) {
    try {
      return await connection.attempt(async (node) => {
        const last = await node.append(stream, after, entries, bytes);
        if (last === after + entries.length) return 'appended';
        // Only a stream that was deleted goes on from another place than was asked.
        if (last !== 'conflict') throw new LogError('streamDeleted', [stream]);
        return mayHaveLanded ? outcomeOfEarlierAttempt(node, stream, after, entries[0]!.id) : 'conflict';
      });
    } catch (error) {
      const isRefusal = isRefusalByLog(error);
      if (isRefusal && !mayHaveLanded) throw error;
      mayHaveLanded ||= !(error instanceof WrongNode || error instanceof LogError);

      const pause = RETRY_PAUSES_MS[attempt];
      if (isRefusal || pause === undefined || performance.now() > giveUpAt) {
        throw new LogError(mayHaveLanded ? 'outcomeUnknown' : 'logUnavailable', [], error);
      }
      await sleep(pause);
    }
  }
}

/** To mistake our own first attempt for a rival's would apply the change twice, so look. */
async function outcomeOfEarlierAttempt(
  node: NodeClient,
  stream: string,
  after: number,
  firstId: string,
): Promise<'appended' | 'conflict'> {
  const [inOurPlace] = (await node.read(stream, after, 1)).entries;
  if (!inOurPlace) throw new Error(`The node refused an append to ${stream}, yet holds nothing in its place`);
  return inOurPlace.id === firstId ? 'appended' : 'conflict';
}
