import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { CompanyStore } from '#event-log';
import type { StoredCatalog } from '#read-model';
import { Wakeup } from '#runtime';
import { readFeed } from './feed.js';

/** At most this many events are in memory for one reader, however slow it is. */
const PAGE = 100;
const HEARTBEAT_MS = 15_000;

/** Sends events as they come, until the reader leaves, the time is up or the service stops. */
export async function streamFeed(
  response: ServerResponse,
  { log, company, follower }: CompanyStore<StoredCatalog>,
  after: number,
  endsAt: number,
  shutdown: AbortSignal,
): Promise<void> {
  const wakeup = new Wakeup();
  const ending = new AbortController();
  const wake = (): void => wakeup.signal();
  const end = (): void => {
    ending.abort();
    wake();
  };
  const send = async (text: string): Promise<void> => {
    if (!response.write(text)) await once(response, 'drain', { signal: ending.signal });
  };

  const expiry = setTimeout(end, endsAt - Date.now());
  shutdown.addEventListener('abort', end, { signal: ending.signal });
  response.on('close', end);
  // After a restore, this reader's position means nothing any more.
  follower.on('advanced', wake).on('startedOver', end);
  if (shutdown.aborted || response.destroyed) end();

  try {
    await send(': connected\n\n');
    while (!ending.signal.aborted) {
      const events = await readFeed(log, company, after, PAGE);
      const frames = events.map((event) => `id: ${event.sequence}\ndata: ${JSON.stringify(event)}\n\n`);
      if (frames.length > 0) await send(frames.join(''));
      after += events.length;

      // A fast reader of the embedded log would otherwise never give way to other requests.
      if (events.length === PAGE) await yieldToRequests();
      else if (!(await wakeup.wait(HEARTBEAT_MS))) await send(': waiting\n\n');
    }
    response.end();
  } catch {
    // The log is down or the reader is stuck. Either way it resumes from its last event id.
    response.destroy();
  } finally {
    end();
    clearTimeout(expiry);
    follower.off('advanced', wake).off('startedOver', end);
  }
}
