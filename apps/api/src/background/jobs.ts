import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import type { Standing } from '#event-log';
import type { Assembly } from '../app.js';
import type { RequestContext } from '../http/request-context.js';
import type { Identified } from '../login/admission.js';

export interface ThreadData {
  assembly: Assembly;
  /** Shared memory, since a busy thread reads no messages. It becomes 1 when the service stops. */
  stopFlag: Uint8Array;
}

export interface PassedRequest {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  remoteAddress: string | undefined;
  body: Uint8Array | undefined;
  /** What the main thread has settled, which the other takes over into its context. */
  caller: Identified & Pick<RequestContext, 'exportFile'>;
}

export interface PassedAnswer {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Uint8Array;
}

export type Task = { request: PassedRequest } | { catchUp: string };

/** What the main thread sends to another. */
export interface Job {
  task: Task;
  /** By company. */
  standings: Record<string, Standing>;
}

/** What it gets back. */
export interface Outcome {
  standings: Record<string, Standing>;
  /** For the metrics. A conflict has no seconds. */
  appends: { company: string; seconds?: number }[];
  answer?: PassedAnswer;
  /** Copying an error would lose its code and facts. */
  failure?: { message: string; code?: string; parameters?: (string | number)[] };
}

/** Bytes move between threads rather than being copied, unless they share their memory with others. */
export const movable = (bytes: Uint8Array | undefined): ArrayBuffer[] =>
  bytes && bytes.byteLength === bytes.buffer.byteLength ? [bytes.buffer as ArrayBuffer] : [];
