// The client's generated modules fill their exports at run time, so ESM sees them as default exports only.
import featureServices from '@eventstore/db-client/generated/serverfeatures_grpc_pb.js';
import features from '@eventstore/db-client/generated/serverfeatures_pb.js';
import gossipServices from '@eventstore/db-client/generated/gossip_grpc_pb.js';
import gossip from '@eventstore/db-client/generated/gossip_pb.js';
import shared from '@eventstore/db-client/generated/shared_pb.js';
import streamServices from '@eventstore/db-client/generated/streams_grpc_pb.js';
import streams from '@eventstore/db-client/generated/streams_pb.js';
import { Metadata, type StatusObject, type status } from '@grpc/grpc-js';

export const { ServerFeaturesService } = featureServices;
export const { GossipService } = gossipServices;
export const { ClusterInfo, EndPoint, MemberInfo } = gossip;
export const { StreamsService } = streamServices;
export const { SupportedMethod, SupportedMethods } = features;
export const { Empty, StreamIdentifier, UUID } = shared;
export const { AppendReq, AppendResp, ReadReq, ReadResp } = streams;

export type ClusterInfo = gossip.ClusterInfo;
export type AppendReq = streams.AppendReq;
export type AppendResp = streams.AppendResp;
export type ReadReq = streams.ReadReq;
export type ReadResp = streams.ReadResp;

export const nameIn = (identifier: shared.StreamIdentifier | undefined): string =>
  Buffer.from(identifier?.getStreamName_asU8() ?? []).toString();

export const identifierOf = (stream: string): shared.StreamIdentifier =>
  new StreamIdentifier().setStreamName(Buffer.from(stream));

/** The client picks its error class from the trailer `exception`, or else from the status code. */
export function failure(code: status, details: string, trailers: Record<string, string> = {}): StatusObject {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(trailers)) metadata.set(name, value);
  return { code, details, metadata };
}
