import { type sendUnaryData, Server, ServerCredentials, type ServerDuplexStream, status } from '@grpc/grpc-js';
import { freePort } from '../ports.js';
import { type AppendFault, Appends, type FaultOptions } from './appends.js';
import { Listener } from './listener.js';
import { failure, ServerFeaturesService, StreamsService, SupportedMethod, SupportedMethods } from './protocol.js';
import { Reads } from './reads.js';
import { Store, type StoredEvent } from './store.js';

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

export interface StandIn {
  readonly url: string;
  readonly port: number;
  /** Every event in the stream, also those that `$maxCount` hides from clients. */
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
  stop(): Promise<void>;
}

const MIB = 1024 * 1024;

/** An in-memory server that speaks EventStoreDB's gRPC protocol to the real client. */
export async function startStandIn({ maxAppendBytes = MIB }: { maxAppendBytes?: number } = {}): Promise<StandIn> {
  const server = new Server({ 'grpc.max_receive_message_length': 16 * MIB });
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  const listener = new Listener(await freePort(), (socket) => injector.injectConnection(socket));
  const store = new Store();
  const appends = new Appends(store, listener, maxAppendBytes);
  const reads = new Reads(store);

  server.addService(ServerFeaturesService, { getSupportedMethods });
  server.addService(StreamsService, {
    append: appends.serve.bind(appends),
    read: reads.serve.bind(reads),
    batchAppend,
  });
  await listener.open();

  return {
    url: `esdb://127.0.0.1:${listener.port}?tls=false`,
    port: listener.port,
    events: (stream) => store.events(stream).map(parsed),
    streamNames: () => store.names(),
    truncate(stream, length) {
      store.truncate(stream, length);
      reads.dropSubscriptions('error', stream);
    },
    goDown: () => listener.close(),
    comeUp: () => listener.open(),
    failNextAppend: (mode, options) => appends.failNext(mode, options),
    dropSubscriptions: (how) => reads.dropSubscriptions(how),
    slowDown: (pauseMs) => void (reads.pauseMs = appends.pauseMs = pauseMs),
    async stop() {
      await listener.close();
      server.forceShutdown();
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

function parsed({ id, type, revision, data, metadata }: StoredEvent): StandInEvent {
  const json = (bytes: Buffer): unknown => (bytes.length > 0 ? JSON.parse(bytes.toString()) : undefined);
  return { id, type, revision, data: json(data), metadata: json(metadata) };
}
