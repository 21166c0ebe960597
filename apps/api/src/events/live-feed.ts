import type { ServerResponse } from 'node:http';
import type { CloudEvent } from '#contract';
import { Wakeup } from '#runtime';
import type { Call } from '../http/call.js';
import type { Feed } from './feed.js';
import { isGone, type Pacer } from './pacer.js';

const HEARTBEAT_MS = 15_000;

/** Sends events as they come, until the reader leaves, its token expires or the service stops. */
export async function streamFeed(
  response: ServerResponse,
  { store: { follower }, session }: Call,
  feed: Feed,
  after: number,
  pacer: Pacer,
  shutdown: AbortSignal,
): Promise<void> {
  const wakeup = new Wakeup();
  const ending = new AbortController();
  const wake = (): void => wakeup.signal();
  const end = (): void => {
    ending.abort();
    wake();
    // It would hold its slice, and the service's stop, for as long as it liked.
    if (response.writableNeedDrain) response.destroy();
  };

  const writeSlice = async (): Promise<void> => {
    const events = await feed.slice(after);
    if (events.length === 0) return;

    const frames = await framesOf(events, feed);
    if (ending.signal.aborted) return;
    response.write(frames);
    after += events.length;
    // Only an empty slice is the end.
    wake();
  };

  const expiry = setTimeout(end, session.expiresAt - Date.now());
  shutdown.addEventListener('abort', end, { signal: ending.signal });
  response.on('close', end);
  // After a restore, this reader's position means nothing any more.
  follower.on('advanced', wake).on('startedOver', end);
  if (shutdown.aborted) end();

  try {
    response.write(': connected\n\n');
    while (!ending.signal.aborted && !isGone(response)) {
      await pacer.pass(response, writeSlice);
      if (!(await wakeup.wait(HEARTBEAT_MS))) response.write(': waiting\n\n');
    }
    response.end();
  } catch {
    // The log is down, or was restored. The reader resumes from its last event id.
    response.destroy();
  } finally {
    end();
    clearTimeout(expiry);
    follower.off('advanced', wake).off('startedOver', end);
  }
}

async function framesOf(events: CloudEvent[], feed: Feed): Promise<Buffer> {
  let frames = '';
  for (const event of events) frames += `id: ${await feed.idOf(event)}\ndata: ${JSON.stringify(event)}\n\n`;
  return Buffer.from(frames);
}
