import { randomUUID } from 'node:crypto';
import { LogError } from '../log-error.js';
import type { Entry, NodeClient } from './node-client.js';

/** Those of a stream's settings that hide its entries. An operator may have given it others, such as `$acl`. */
interface Retention {
  /** Hides the entries before this revision. Deleting the stream sets it too. */
  $tb?: number;
  $maxAge?: number;
  $maxCount?: number;
}

async function readMetadata(node: NodeClient, stream: string): Promise<{ settings: Retention; sequence: number }> {
  const last = await node.last(`$$${stream}`);
  if (!last || last === 'hidden') return { settings: {}, sequence: 0 };
  const { data, sequence } = last;
  // Some clients store it as plain bytes.
  const settings = data instanceof Uint8Array ? (JSON.parse(Buffer.from(data).toString()) as Retention) : data;
  return { settings, sequence };
}

/** Refuses a stream that hides entries, other than by the setting that is Rolebook's own there. */
export async function assertHidesNothing(node: NodeClient, stream: string, own?: keyof Retention): Promise<Retention> {
  const { settings } = await readMetadata(node, stream);
  const setting = (['$tb', '$maxAge', '$maxCount'] as const).find((name) => name !== own && settings[name]);
  if (setting === '$tb') throw new LogError('streamDeleted', [stream]);
  if (setting) throw new LogError('streamLimited', [stream, setting]);
  return settings;
}

/** A stream whose entries have all expired must not pass for a new one. */
export async function lastEntry(node: NodeClient, stream: string, own?: keyof Retention): Promise<Entry | undefined> {
  const last = await node.last(stream);
  if (last !== 'hidden') return last;
  await assertHidesNothing(node, stream, own);
  throw new LogError('streamDeleted', [stream]);
}

export const keepOnlyLast = (node: NodeClient, stream: string): Promise<void> =>
  amend(node, stream, ({ $maxCount }) => $maxCount !== 1 && { $maxCount: 1 });

export const keepFrom = (node: NodeClient, stream: string, sequence: number): Promise<void> =>
  amend(node, stream, ({ $tb = 0 }) => $tb < sequence - 1 && { $tb: sequence - 1 });

/** The server replaces all of a stream's metadata at once, so the operator's settings are written along. */
async function amend(node: NodeClient, stream: string, change: (now: Retention) => Retention | false): Promise<void> {
  for (;;) {
    const { settings, sequence } = await readMetadata(node, stream);
    // That of a deleted stream is more than a number holds, and the server would refuse it rounded.
    if (!Number.isSafeInteger(settings.$tb)) delete settings.$tb;
    const changed = change(settings);
    if (!changed) return;
    const entry = { id: randomUUID(), type: '$metadata', data: { ...settings, ...changed } };
    if ((await node.append(`$$${stream}`, sequence, [entry])) !== 'conflict') return;
  }
}
