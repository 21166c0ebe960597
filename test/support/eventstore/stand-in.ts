import { Server, ServerCredentials, status, type sendUnaryData, type ServerDuplexStream } from '@grpc/grpc-js';
import { eventually } from '../eventually.js';
import { freePort } from '../ports.js';
import { times } from '../times.js';
import { Appends, type AppendFault, type FaultOptions } from './appends.js';
import { Elections } from './elections.js';
import { Node, type Access } from './node.js';
import {
  failure,
  GossipService,
  ServerFeaturesService,
  StreamsService,
  SupportedMethod,
  SupportedMethods,
} from './protocol.js';
import { Reads } from './reads.js';
import { insecureUrl, type Servers } from './servers.js';
import { Store, type StoredEvent, type StreamMetadata } from './store.js';

export type { AppendFault };

export interface StandInEvent {
  id: string;
  type: string;
  revision: number;
  /* eslint-disable @typescript-eslint/no-explicit-any -- a test reaches into whatever JSON it stored */
  data: any;
  metadata: any;
  /* eslint-enable @typescript-eslint/no-explicit-any */
}

export interface StandIn extends Servers {
  /** Of the first node, which leads at the start. */
  readonly port: number;
  readonly nodes: Node[];
  readonly access: Access;
  leader(): Promise<Node>;
  /** Holds the election now that a hung or dead leader would cause in a few seconds. */
  elect(): void;
  softDelete(stream: string): void;
  /** Sets the stream's `$tb`. */
  hideBefore(stream: string, revision: number): void;
  tombstone(stream: string): void;
  /** As an administrator, who needs no right. */
  setMetadata(stream: string, metadata: StreamMetadata): void;
  metadataOf(stream: string): StreamMetadata;
  scavenge(): void;
  /** Every event that the disks have of the stream, also those that its metadata hides from clients. */
  events(stream: string): StandInEvent[];
  streamNames(): string[];
  /** Plays a restore from an older backup. No subscription survives a restore, so the stream's are dropped. */
  truncate(stream: string, length: number): void;
  /** Drops every connection and refuses new ones, until `comeUp`. */
  goDown(): Promise<void>;
  comeUp(): Promise<void>;
  failNextAppend(mode: AppendFault, options?: FaultOptions): void;
  dropSubscriptions(how: 'end' | 'error'): void;
  /** Plays a slow link: each append, and each event of a read, takes this long. 0 ends it. */
  slowDown(pauseMs: number): void;
}

const MIB = 1024 * 1024;

interface Options {
  size?: number;
  maxAppendBytes?: number;
  tls?: { key: Buffer; certificate: Buffer };
}

/** In-memory nodes that speak EventStoreDB's gRPC protocol to the real client. */
export async function startStandIn({ size = 1, maxAppendBytes = MIB, tls }: Options = {}): Promise<StandIn> {
  const store = new Store();
  const access: Access = { denied: {} };
  const elections = new Elections(store);
  const appends = new Appends(store, maxAppendBytes);
  const reads = new Reads(store);
  const { nodes } = elections;

  const servers = times(size, () => new Server({ 'grpc.max_receive_message_length': 16 * MIB }));
  for (const server of servers) {
    const injector = server.createConnectionInjector(
      tls
        ? ServerCredentials.createSsl(null, [{ private_key: tls.key, cert_chain: tls.certificate }])
        : ServerCredentials.createInsecure(),
    );
    const node = new Node(await freePort(), elections, store, access, (socket) => injector.injectConnection(socket));
    server.addService(ServerFeaturesService, { getSupportedMethods });
    server.addService(GossipService, {
      read: (_, reply) => node.whenAwake(() => reply(null, elections.gossipOf(node))),
    });
    server.addService(StreamsService, {
      append: (call, reply) => node.whenAwake(() => appends.serve(node, call, reply)),
      read: (call) => node.whenAwake(() => reads.serve(node, call)),
      batchAppend,
    });
    nodes.push(node);
  }
  await Promise.all(nodes.map((node) => node.start()));
  elections.elect();

  return {
    url: insecureUrl(nodes.map(({ port }) => port)),
    port: nodes[0].port,
    nodes,
    access,
    leader: () =>
      eventually(() => {
        if (elections.leader?.state !== 'running') throw new Error('The stand-in has no leader.');
        return elections.leader;
      }),
    elect: () => elections.elect(),
    softDelete: (stream) => store.hideBefore(stream),
    hideBefore: (stream, revision) => store.hideBefore(stream, revision),
    tombstone: (stream) => store.tombstone(stream),
    setMetadata: (stream, metadata) => store.setMetadata(stream, JSON.stringify(metadata)),
    metadataOf: (stream) => store.metadataOf(stream),
    scavenge: () => store.scavenge(),
    events: (stream) => store.onDisk(stream).map(parsed),
    streamNames: () => store.names(),
    truncate(stream, length) {
      store.truncate(stream, length);
      reads.dropSubscriptions('error', stream);
    },
    goDown: async () => void (await Promise.all(nodes.map(({ listener }) => listener.close()))),
    comeUp: async () => void (await Promise.all(nodes.map(({ listener }) => listener.open()))),
    failNextAppend: (mode, options) => appends.failNext(mode, options),
    dropSubscriptions: (how) => reads.dropSubscriptions(how),
    slowDown: (pauseMs) => void (reads.pauseMs = appends.pauseMs = pauseMs),
    async stop() {
      await Promise.all(nodes.map((node) => node.kill()));
      for (const server of servers) server.forceShutdown();
    },
  };
}

function getSupportedMethods(_call: unknown, reply: sendUnaryData<unknown>): void {
  const methods = ['read', 'append', 'batchappend'].map((name) =>
    new SupportedMethod().setServiceName('event_store.client.streams.streams').setMethodName(name),
  );
  reply(null, new SupportedMethods().setMethodsList(methods));
}

// Offered, as by the real server, and then refused: a caller that would use it in production fails its tests.
function batchAppend(call: ServerDuplexStream<unknown, unknown>): void {
  call.emit('error', failure(status.UNIMPLEMENTED, 'Pass credentials with every append, to select plain Append.'));
}

function parsed({ id, type, contentType, revision, data, metadata }: StoredEvent): StandInEvent {
  const json = (bytes: Buffer): unknown => (bytes.length > 0 ? JSON.parse(bytes.toString()) : undefined);
  return { id, type, revision, data: contentType === 'application/json' ? json(data) : data, metadata: json(metadata) };
}
