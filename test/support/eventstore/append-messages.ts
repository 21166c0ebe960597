import { type AppendReq, AppendResp, Empty, nameIn } from './protocol.js';
import type { AppendOutcome, ExpectedRevision, ProposedEvent } from './store.js';

export interface Append {
  stream: string;
  expected: ExpectedRevision;
  events: ProposedEvent[];
}

/** An append arrives as one message of options, then one for each event. */
export function decodeAppend([header, ...events]: AppendReq[]): Append {
  return {
    stream: nameIn(header?.getOptions()?.getStreamIdentifier()),
    expected: expectedRevisionIn(header),
    events: events.map(proposedEventIn),
  };
}

function expectedRevisionIn(header: AppendReq | undefined): ExpectedRevision {
  const options = header?.getOptions();
  if (options?.hasRevision()) return Number(options.getRevision());
  if (options?.hasNoStream()) return 'no_stream';
  return options?.hasStreamExists() ? 'stream_exists' : 'any';
}

function proposedEventIn(request: AppendReq): ProposedEvent {
  const message = request.getProposedMessage()!;
  return {
    id: message.getId()!.getString().toLowerCase(),
    type: message.getMetadataMap().get('type')!,
    contentType: message.getMetadataMap().get('content-type')!,
    data: Buffer.from(message.getData_asU8()),
    metadata: Buffer.from(message.getCustomMetadata_asU8()),
  };
}

/** A conflict is an ordinary reply, not a gRPC error. */
export function encodeOutcome({ expected }: Append, { accepted, last }: AppendOutcome): AppendResp {
  if (accepted) {
    const success = new AppendResp.Success();
    if (!last) return new AppendResp().setSuccess(success.setNoStream(new Empty()));
    const position = new AppendResp.Position()
      .setCommitPosition(String(last.position))
      .setPreparePosition(String(last.position));
    return new AppendResp().setSuccess(success.setCurrentRevision(String(last.revision)).setPosition(position));
  }

  const conflict = new AppendResp.WrongExpectedVersion();
  if (last) conflict.setCurrentRevision(String(last.revision));
  else conflict.setCurrentNoStream(new Empty());

  if (expected === 'no_stream') conflict.setExpectedNoStream(new Empty());
  else if (expected === 'stream_exists') conflict.setExpectedStreamExists(new Empty());
  else conflict.setExpectedRevision(String(expected));
  return new AppendResp().setWrongExpectedVersion(conflict);
}
