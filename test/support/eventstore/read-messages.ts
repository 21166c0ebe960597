import { randomUUID } from 'node:crypto';
import { identifierOf, nameIn, ReadReq, ReadResp, UUID } from './protocol.js';
import { LARGEST_REVISION, type StoredEvent } from './store.js';

export interface Read {
  stream: string;
  from: number | 'start' | 'end';
  backwards: boolean;
  maxCount: number;
  subscribes: boolean;
}

const TICKS_PER_MILLISECOND = 10_000n;

/** Undefined for a read of `$all`. */
export function decodeRead(request: ReadReq): Read | undefined {
  const options = request.getOptions();
  const target = options?.getStream();
  if (!options || !target) return undefined;
  return {
    stream: nameIn(target.getStreamIdentifier()),
    from: target.hasRevision() ? Number(target.getRevision()) : target.hasEnd() ? 'end' : 'start',
    backwards: options.getReadDirection() === ReadReq.Options.ReadDirection.BACKWARDS,
    maxCount: Number(options.getCount()),
    subscribes: options.hasSubscription(),
  };
}

export function eventMessage(stream: string, event: StoredEvent): ReadResp {
  const position = String(event.position);
  const recorded = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(event.id))
    .setStreamIdentifier(identifierOf(stream))
    .setStreamRevision(String(event.revision))
    .setCommitPosition(position)
    .setPreparePosition(position)
    .setData(event.data)
    .setCustomMetadata(event.metadata);
  recorded
    .getMetadataMap()
    .set('type', event.type)
    .set('content-type', event.contentType)
    .set('created', String(BigInt(event.createdAt) * TICKS_PER_MILLISECOND));
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(recorded).setCommitPosition(position));
}

export function tombstoneMessage(stream: string): ReadResp {
  const content = { contentType: 'application/octet-stream', data: Buffer.alloc(0), metadata: Buffer.alloc(0) };
  const event = { id: randomUUID(), type: '$streamDeleted', revision: 0, position: 0, createdAt: Date.now() };
  const message = eventMessage(stream, { ...event, ...content });
  message.getEvent()!.getEvent()!.setStreamRevision(String(LARGEST_REVISION));
  return message;
}

export const notFoundMessage = (stream: string): ReadResp =>
  new ReadResp().setStreamNotFound(new ReadResp.StreamNotFound().setStreamIdentifier(identifierOf(stream)));

export const confirmationMessage = (): ReadResp =>
  new ReadResp().setConfirmation(new ReadResp.SubscriptionConfirmation().setSubscriptionId(randomUUID()));

export const caughtUpMessage = (): ReadResp => new ReadResp().setCaughtUp(new ReadResp.CaughtUp());
