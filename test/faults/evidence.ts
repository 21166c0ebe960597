// What a run leaves for the checker.
import type { History } from './history.js';

export interface LogEvent {
  sequence: number;
  id: string;
  type: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the checker takes no types from the product
  data: any;
  time: string;
  changeEnd: number;
  logId: string;
  userId: number;
  idempotency?: { key: string };
  /** On EventStoreDB: an append ended here, and its change goes on. */
  continued?: { copier: string };
}

export interface ReadModelSnapshot {
  owner: string;
  /** What it holds, under labels such as `template 100000`, in the shapes that `replay` gives. */
  rows: Record<string, unknown>;
  /** A hash of each table, for all that the replay does not model. */
  digests: Record<string, string>;
}

/** A CloudEvent, as read from the topic or the feed. */
export interface Delivery {
  id: string;
  type: string;
  sequence: string;
  changeend: string;
  logid: string;
  data: unknown;
}

export interface CompanyEvidence {
  company: string;
  log: LogEvent[];
  readModels: ReadModelSnapshot[];
  /** Each instance's. */
  feeds: Delivery[][];
  /** The type of each entry that its aside still shows. The embedded log has no aside. */
  aside: string[];
}

/** An instance's clock may have been so far ahead between these true times. Two spans overlap while it is moved. */
export interface ClockSpan {
  instance: number;
  skewMs: number;
  from: number;
  until: number;
}

export interface Evidence extends History {
  companies: CompanyEvidence[];
  topic: { key: string; value: Delivery }[];
  instanceCount: number;
  clocks: ClockSpan[];
  /** The true time at which the read models were asked, with every clock right. */
  endedAt: number;
  /** The kind of each fault that took place. */
  faults: string[];
  /** Instances that ended unasked, or badly when asked. */
  crashes: string[];
}
