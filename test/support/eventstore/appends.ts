import { type sendUnaryData, type ServerReadableStream, status, type StatusObject } from '@grpc/grpc-js';
import { NIL } from 'uuid';
import { type Append, decodeAppend, encodeOutcome } from './append-messages.js';
import type { Node } from './node.js';
import { type AppendReq, type AppendResp, failure } from './protocol.js';
import { commitTimedOut, notLeader } from './refusals.js';
import type { ProposedEvent, Store } from './store.js';

/**
 * `before` and `after` cut the link, and the `hang-` modes never reply, before or after the append lands.
 * `not-leader` refuses it and names this same server as the leader.
 */
export type AppendFault = 'before' | 'after' | 'hang-before' | 'hang-after' | 'not-leader';

type Call = ServerReadableStream<AppendReq, AppendResp>;

export interface FaultOptions {
  /** Spares appends to other streams. */
  stream?: RegExp;
  /** Spares the appends that fail this. `previous` is the event that one expects to follow. */
  only?: (events: ProposedEvent[], previous: ProposedEvent | undefined) => boolean;
  times?: number;
  /** Called when the fault strikes for the last time. */
  onSpent?: () => void;
}

const COMMIT_TIMEOUT_MS = 2000;
const UUID_SHAPE = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Serves Append, and fails it on request. */
export class Appends {
  /** Before an append has arrived in full. */
  pauseMs = 0;
  private readonly faults: (Required<FaultOptions> & { mode: AppendFault })[] = [];

  constructor(
    private readonly store: Store,
    private readonly maxBytes: number,
  ) {}

  failNext(
    mode: AppendFault,
    { stream = /^/, only = () => true, times = 1, onSpent = () => undefined }: FaultOptions = {},
  ): void {
    this.faults.push({ mode, stream, only, times, onSpent });
  }

  serve(node: Node, call: Call, reply: sendUnaryData<AppendResp>): void {
    const messages: AppendReq[] = [];
    call.on('data', (message: AppendReq) => messages.push(message));
    const finish = () => {
      if (!call.cancelled) this.answer(node, decodeAppend(messages), call, reply);
    };
    // A call that broke off half-way must write nothing. Node ends it like any other, and only then reports the break.
    call.on('end', () => (this.pauseMs > 0 ? setTimeout(finish, this.pauseMs).unref() : setImmediate(finish)));
  }

  private answer(node: Node, append: Append, call: Call, reply: sendUnaryData<AppendResp>): void {
    const refusal = node.refusalOf('write', append.stream, call.metadata) ?? this.refusalOf(append);
    if (refusal) return reply(refusal);

    const write = () => this.store.append(append.stream, append.expected, append.events);
    if (!node.canCommit) {
      node.uncommitted.push(write);
      return void setTimeout(() => reply(commitTimedOut()), COMMIT_TIMEOUT_MS).unref();
    }

    const fault = this.takeFault(append);
    if (fault === 'not-leader') return reply(notLeader(node));
    if (fault === 'before') return node.listener.cut(call.getPeer());
    if (fault === 'hang-before') return;

    const outcome = write();
    if (fault === 'after') return node.listener.cut(call.getPeer());
    if (fault === 'hang-after') return;
    reply(null, encodeOutcome(append, outcome));
  }

  private refusalOf({ events }: Append): StatusObject | undefined {
    const badlyNamed = events.find(({ id }) => id === NIL || !UUID_SHAPE.test(id));
    if (badlyNamed) return failure(status.INVALID_ARGUMENT, `The event id "${badlyNamed.id}" is not a non-nil UUID.`);

    const bytes = events.reduce(
      (sum, { type, data, metadata }) => sum + 2 * type.length + data.length + metadata.length,
      0,
    );
    if (bytes <= this.maxBytes) return undefined;
    return failure(status.INVALID_ARGUMENT, `Maximum append size of ${this.maxBytes} exceeded.`, {
      exception: 'maximum-append-size-exceeded',
      'maximum-append-size': String(this.maxBytes),
    });
  }

  private takeFault({ stream, expected, events }: Append): AppendFault | undefined {
    const previous = typeof expected === 'number' ? this.store.events(stream)[expected] : undefined;
    const fault = this.faults.find(
      (planned) => planned.times > 0 && stream.search(planned.stream) >= 0 && planned.only(events, previous),
    );
    if (fault && --fault.times === 0) fault.onSpent();
    return fault?.mode;
  }
}
