import { type ServerWritableStream, status } from '@grpc/grpc-js';
import { setTimeout as sleep } from 'node:timers/promises';
import { failure, type ReadReq, type ReadResp } from './protocol.js';
import {
  caughtUpMessage,
  confirmationMessage,
  decodeRead,
  eventMessage,
  notFoundMessage,
  type Read,
} from './read-messages.js';
import type { Store } from './store.js';

type Call = ServerWritableStream<ReadReq, ReadResp>;

interface Subscription {
  stream: string;
  call: Call;
  nextRevision: number;
  caughtUp: boolean;
}

/** Serves Read, which carries subscriptions too. Events are encoded only as fast as the client takes them. */
export class Reads {
  /** Before each message of a read. Subscriptions are not held up. */
  pauseMs = 0;
  private readonly subscriptions = new Set<Subscription>();

  constructor(private readonly store: Store) {
    store.on('appended', (stream) => this.subscriptionsTo(stream).forEach((subscription) => this.feed(subscription)));
  }

  serve(call: Call): void {
    const read = decodeRead(call.request);
    if (!read) call.emit('error', failure(status.UNIMPLEMENTED, 'The stand-in does not serve $all.'));
    else if (read.subscribes) this.subscribe(call, read);
    else if (this.pauseMs > 0) void sendSlowly(call, this.messagesFor(read), this.pauseMs);
    else sendAll(call, this.messagesFor(read));
  }

  dropSubscriptions(how: 'end' | 'error', stream?: string): void {
    for (const subscription of stream === undefined ? this.subscriptions : this.subscriptionsTo(stream)) {
      this.subscriptions.delete(subscription);
      if (how === 'end') subscription.call.end();
      else subscription.call.emit('error', failure(status.UNAVAILABLE, 'The subscription was dropped.'));
    }
  }

  private *messagesFor({ stream, from, backwards, maxCount }: Read): Generator<ReadResp> {
    const events = this.store.events(stream);
    if (events.length === 0) return yield notFoundMessage(stream);

    const first = this.store.firstVisibleRevision(stream);
    const asked = from === 'start' ? 0 : from === 'end' ? events.length : from;
    let revision = backwards ? Math.min(asked, events.length - 1) : Math.max(asked, first);
    for (let sent = 0; sent < maxCount && revision >= first && revision < events.length; sent++) {
      yield eventMessage(stream, events[revision]!);
      revision += backwards ? -1 : 1;
    }
  }

  private subscribe(call: Call, { stream, from }: Read): void {
    const asked = from === 'start' ? 0 : from === 'end' ? this.store.events(stream).length : from + 1;
    const nextRevision = Math.max(asked, this.store.firstVisibleRevision(stream));
    const subscription = { stream, call, nextRevision, caughtUp: false };

    this.subscriptions.add(subscription);
    call.on('cancelled', () => this.subscriptions.delete(subscription));
    call.on('drain', () => this.feed(subscription));
    call.write(confirmationMessage());
    this.feed(subscription);
  }

  private feed(subscription: Subscription): void {
    if (!this.subscriptions.has(subscription)) return;
    const { stream, call } = subscription;
    const events = this.store.events(stream);

    while (subscription.nextRevision < events.length) {
      if (call.writableNeedDrain) return;
      call.write(eventMessage(stream, events[subscription.nextRevision++]!));
    }
    if (!subscription.caughtUp) call.write(caughtUpMessage());
    subscription.caughtUp = true;
  }

  private subscriptionsTo(stream: string): Subscription[] {
    return [...this.subscriptions].filter((subscription) => subscription.stream === stream);
  }
}

function sendAll(call: Call, messages: Iterator<ReadResp>): void {
  for (let next = messages.next(); !next.done; next = messages.next()) {
    if (!call.write(next.value)) return void call.once('drain', () => sendAll(call, messages));
  }
  call.end();
}

async function sendSlowly(call: Call, messages: Iterable<ReadResp>, pauseMs: number): Promise<void> {
  for (const message of messages) {
    await sleep(pauseMs, undefined, { ref: false });
    if (call.cancelled) return;
    call.write(message);
  }
  call.end();
}
