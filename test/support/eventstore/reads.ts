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
  tombstoneMessage,
} from './read-messages.js';
import type { Node } from './node.js';
import { streamDeleted } from './refusals.js';
import type { Store } from './store.js';

type Call = ServerWritableStream<ReadReq, ReadResp>;

interface Subscription {
  node: Node;
  stream: string;
  call: Call;
  nextRevision: number;
  caughtUp: boolean;
}

/** Serves Read, which carries subscriptions too. Events are encoded only as fast as the client takes them. */
export class Reads {
  /** Before each event of a read. Subscriptions are not held up. */
  pauseMs = 0;
  private readonly subscriptions = new Set<Subscription>();

  constructor(private readonly store: Store) {
    store.on('appended', (stream) => this.subscriptionsTo(stream).forEach((subscription) => this.feed(subscription)));
    store.on('tombstoned', (stream) => {
      for (const subscription of this.subscriptionsTo(stream)) {
        this.subscriptions.delete(subscription);
        subscription.call.write(tombstoneMessage(stream), () => subscription.call.emit('error', streamDeleted(stream)));
      }
    });
  }

  serve(node: Node, call: Call): void {
    const read = decodeRead(call.request);
    if (!read) return void call.emit('error', failure(status.UNIMPLEMENTED, 'The stand-in does not serve $all.'));

    const refusal = node.refusalOf('read', read.stream, call.metadata);
    const store = node.staleState ?? this.store;
    if (refusal) call.emit('error', refusal);
    else if (read.subscribes) this.subscribe(node, call, read);
    else if (this.pauseMs > 0) void sendSlowly(call, messagesFor(store, read), this.pauseMs);
    else sendAll(call, messagesFor(store, read));
  }

  dropSubscriptions(how: 'end' | 'error', stream?: string): void {
    for (const subscription of stream === undefined ? this.subscriptions : this.subscriptionsTo(stream)) {
      this.subscriptions.delete(subscription);
      if (how === 'end') subscription.call.end();
      else subscription.call.emit('error', failure(status.UNAVAILABLE, 'The subscription was dropped.'));
    }
  }

  private subscribe(node: Node, call: Call, { stream, from }: Read): void {
    const asked = from === 'start' ? 0 : from === 'end' ? this.store.events(stream).length : from + 1;
    const nextRevision = Math.max(asked, this.store.firstVisibleRevision(stream));
    const subscription = { node, stream, call, nextRevision, caughtUp: false };

    this.subscriptions.add(subscription);
    call.on('cancelled', () => this.subscriptions.delete(subscription));
    call.on('drain', () => this.feed(subscription));
    call.write(confirmationMessage());
    this.feed(subscription);
  }

  private feed(subscription: Subscription): void {
    if (!this.subscriptions.has(subscription)) return;
    const { node, stream, call } = subscription;
    if (node.state === 'hung' || node.staleState) return;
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

function* messagesFor(store: Store, { stream, from, backwards, maxCount }: Read): Generator<ReadResp> {
  const events = store.events(stream);
  if (events.length === 0 || store.isSoftDeleted(stream)) return yield notFoundMessage(stream);

  const first = store.firstVisibleRevision(stream);
  const asked = from === 'start' ? 0 : from === 'end' ? events.length : from;
  let revision = backwards ? Math.min(asked, events.length - 1) : Math.max(asked, first);
  for (let sent = 0; sent < maxCount && revision >= first && revision < events.length; sent++) {
    yield eventMessage(stream, events[revision]!);
    revision += backwards ? -1 : 1;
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
    if (message.hasEvent()) await sleep(pauseMs, undefined, { ref: false });
    if (call.cancelled) return;
    call.write(message);
  }
  call.end();
}
