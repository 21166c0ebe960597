import { type sendUnaryData, type ServerReadableStream, status, type StatusObject } from '@grpc/grpc-js';
import { NIL } from 'uuid';
import { type Append, decodeAppend, encodeOutcome } from './append-messages.js';
import type { Listener } from './listener.js';
import { type AppendReq, type AppendResp, failure } from './protocol.js';
import type { Store } from './store.js';

/**
 * `before` and `after` cut the link, and the `hang-` modes never reply, before or after the append lands.
 * `not-leader` refuses it and names this same server as the leader.
 */
export type AppendFault = 'before' | 'after' | 'hang-before' | 'hang-after' | 'not-leader';

export interface FaultOptions {
  /** Spares appends to other streams. */
  stream?: RegExp;
  times?: number;
  /** Called when the fault strikes for the last time. */
  onSpent?: () => void;
}

const UUID_SHAPE = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Serves Append, and fails it on request. */
export class Appends {
  /** Before an append has arrived in full. */
  pauseMs = 0;
  private readonly faults: { mode: AppendFault; stream: RegExp; times: number; onSpent?: () => void }[] = [];

  constructor(
    private readonly store: Store,
    private readonly listener: Listener,
    private readonly maxBytes: number,
  ) {}

  failNext(mode: AppendFault, { stream = /^/, times = 1, onSpent }: FaultOptions = {}): void {
    this.faults.push({ mode, stream, times, onSpent });
  }

  serve(call: ServerReadableStream<AppendReq, AppendResp>, reply: sendUnaryData<AppendResp>): void {
    const messages: AppendReq[] = [];
    call.on('data', (message: AppendReq) => messages.push(message));
    const finish = () => {
      if (!call.cancelled) this.answer(decodeAppend(messages), call.getPeer(), reply);
    };
    // A call that broke off half-way must write nothing. Node ends it like any other, and only then reports the break.
    call.on('end', () => (this.pauseMs > 0 ? setTimeout(finish, this.pauseMs).unref() : setImmediate(finish)));
  }

  private answer(append: Append, peer: string, reply: sendUnaryData<AppendResp>): void {
    const refusal = this.refusalOf(append);
    if (refusal) return reply(refusal);

    const fault = this.takeFault(append.stream);
    if (fault === 'not-leader') return reply(this.notLeader());
    if (fault === 'before') return this.listener.cut(peer);
    if (fault === 'hang-before') return;

    const outcome = this.store.append(append.stream, append.expected, append.events);
    if (fault === 'after') return this.listener.cut(peer);
    if (fault === 'hang-after') return;
    reply(null, encodeOutcome(append, outcome));
  }

  private refusalOf({ events }: Append): StatusObject | undefined {
    const badlyNamed = events.find(({ id }) => id === NIL || !UUID_SHAPE.test(id));
    if (badlyNamed) return failure(status.INVALID_ARGUMENT, `The event id "${badlyNamed.id}" is not a non-nil UUID.`);

    const bytes = events.reduce(
      (sum, { type, data, metadata }) => sum + type.length + data.length + metadata.length,
      0,
    );
    if (bytes <= this.maxBytes) return undefined;
    return failure(status.INVALID_ARGUMENT, `Maximum append size of ${this.maxBytes} exceeded.`, {
      exception: 'maximum-append-size-exceeded',
      'maximum-append-size': String(this.maxBytes),
    });
  }

  private takeFault(stream: string): AppendFault | undefined {
    const fault = this.faults.find((planned) => planned.times > 0 && stream.search(planned.stream) >= 0);
    if (fault && --fault.times === 0) fault.onSpent?.();
    return fault?.mode;
  }

  private notLeader(): StatusObject {
    return failure(status.NOT_FOUND, 'Leader info available', {
      exception: 'not-leader',
      'leader-endpoint-host': '127.0.0.1',
      'leader-endpoint-port': String(this.listener.port),
    });
  }
}
