import type { ServerResponse } from 'node:http';
import type { Checkpoint } from '#event-log';
import { Wakeup } from '#runtime';
import type { Call } from '../http/index.js';
import { cursorText, type Feed, type Slice } from './feed.js';
import { isGone, type Pacer } from './pacer.js';

const HEARTBEAT_MS = 15_000;

/** Sends events as they come, until the reader leaves, its token expires or the service stops. */
export async function streamFeed(
  response: ServerResponse,
  call: Call,
  feed: Feed,
  reached: Checkpoint,
  pacer: Pacer,
  shutdown: AbortSignal,
): Promise<void> {
  const [{ follower }, { session }] = [call.store, call];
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
    const slice = await feed.slice(reached);
    if (ending.signal.aborted) return;
    if (slice.end !== reached) {
      response.write(framesOf(slice));
      reached = slice.end;
      // Only an empty slice is the end.
      wake();
    }
    if (!slice.refusal) return;

    // It is too late for a status. The reader gets that when it comes back.
    const body = slice.refusal.body(call.request.language, (path) => call.link(path));
    response.write(`event: error\ndata: ${JSON.stringify(body)}\n\n`);
    ending.abort();
    wake();
  };

  const expiry = setTimeout(end, session.expiresAt - Date.now());
  shutdown.addEventListener('abort', end, { signal: ending.signal });
  response.on('close', end);
  // In another log, this reader's position means nothing.
  follower.on('advanced', wake).on('startedOver', end);
  follower.identity.on('refused', end);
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
    follower.identity.off('refused', end);
  }
}

/** A message with only an id moves the reader's cursor past what the filter has left out. */
function framesOf({ events, end }: Slice): Buffer {
  let frames = '';
  for (const event of events) {
    frames += `id: ${cursorText({ sequence: Number(event.sequence), eventId: event.id })}\ndata: ${JSON.stringify(event)}\n\n`;
  }
  if (events.at(-1)?.id !== end.eventId) frames += `id: ${cursorText(end)}\n\n`;
  return Buffer.from(frames);
}
