import { ApiError } from '#contract';
import { parseTop } from '#rambase';
import type { CallRequest } from '../http/index.js';

export const MAX_TOP = 1000;
const DEFAULT_TOP = 100;
export const CURSOR = /^(\d{1,20})(?::([\w-]+))?$/;

const ONLY_FOR_PAGES = ['$top', '$select', '$format'];

/** The last event that a reader has had. */
export interface Cursor {
  sequence: number;
  /** That event's own id, or else its log id. A sequence alone fits any log that is long enough. */
  id?: string;
  /** A `Last-Event-ID` without an id, as the stream once gave for the events from before any restore. */
  isBeforeRestore?: boolean;
}

export interface FeedRequest {
  cursor: Cursor;
  filter: string | undefined;
  top: number;
  isLive: boolean;
}

export function readFeedRequest(request: CallRequest): FeedRequest {
  const { query } = request;
  const isCsv = request.format === 'csv';
  const isLive = !isCsv && /text\/event-stream/i.test(request.header('accept') ?? '');
  const unusedLive = isLive && ONLY_FOR_PAGES.find((name) => query.text(name) !== undefined);
  if (unusedLive) throw new ApiError('notForLiveFeed', [unusedLive]);

  const top = isCsv ? parseTop(query, Infinity, Infinity) : parseTop(query, MAX_TOP, DEFAULT_TOP);
  return { cursor: cursorOf(request), filter: query.text('$filter'), top, isLive };
}

function cursorOf(request: CallRequest): Cursor {
  const { query } = request;
  const [text, after, logId] = [query.raw('cursor'), query.integer('after'), query.text('logid')];
  const lastEventId = request.header('last-event-id');
  const hasSequence = after !== undefined || !!lastEventId;
  if (text === undefined ? logId && !hasSequence : after !== undefined || logId) throw new ApiError('cursorAmbiguous');

  const ofUrl = text === undefined ? { sequence: after ?? 0, id: logId } : parseCursor('cursor', text);
  if (!lastEventId) return ofUrl;
  // A browser that reconnects sends its first URL again, so the header knows better.
  const { sequence, id = logId } = parseCursor('Last-Event-ID', lastEventId);
  return { sequence, id, isBeforeRestore: id === undefined };
}

function parseCursor(name: string, text: string): Cursor {
  const [, sequence, id] = CURSOR.exec(text.trim()) ?? [];
  if (!sequence) throw new ApiError('cursorMalformed', [name, text]);
  return { sequence: Math.min(Number(sequence), Number.MAX_SAFE_INTEGER), id };
}
