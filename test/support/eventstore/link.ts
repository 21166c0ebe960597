import { once } from 'node:events';
import { connect, createServer, type IncomingHttpHeaders, type ServerHttp2Stream } from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { freePort } from '../ports.js';
import { Listener } from './listener.js';
import { AppendReq, nameIn } from './protocol.js';
import { insecureUrl } from './servers.js';

/** The server has not yet seen the append, or the client has not yet seen the answer. */
export type Moment = 'before' | 'after';

export interface Link {
  readonly url: string;
  /** The append goes on when this resolves, unless the link has been cut by then. */
  onAppend: (stream: string, moment: Moment) => unknown;
  /** Drops every connection and refuses new ones, until `mend`. */
  cut(): Promise<void>;
  mend(): Promise<void>;
}

const ignore = () => undefined;
/** A gRPC message begins with a flag and its length. */
const PREFIX_BYTES = 5;

/** A way to one node, real or not, on which a test can act between any two appends. */
export async function startLink(nodeUrl: string): Promise<Link> {
  const server = createServer().on('sessionError', ignore);
  const listener = new Listener(await freePort(), (socket) => server.emit('connection', socket));
  const link: Link = {
    url: insecureUrl([listener.port]),
    onAppend: ignore,
    cut: () => listener.close(),
    mend: () => listener.open(),
  };

  server.on('session', (session) => {
    const toNode = connect(`http://${new URL(nodeUrl).host}`).on('error', () => session.destroy());
    session.on('close', () => toNode.destroy());
    session.on('stream', (call, headers) => passOn(call.on('error', ignore), headers).catch(() => call.destroy()));

    async function passOn(call: ServerHttp2Stream, headers: IncomingHttpHeaders) {
      const request = await buffer(call.iterator({ destroyOnReturn: false }));
      const stream = headers[':path']!.endsWith('/Append') && streamOf(request);
      if (stream) await link.onAppend(stream, 'before');
      if (call.destroyed) return;

      const forwarded = toNode.request(headers).on('error', () => call.destroy());
      const trailers = once(forwarded, 'trailers');
      trailers.catch(ignore);
      call.on('close', () => forwarded.close());
      const [head] = await once(forwarded.end(request), 'response');
      if (stream) await link.onAppend(stream, 'after');

      // A refusal is a head alone.
      if ('grpc-status' in head) return call.respond(head, { endStream: true });
      call.respond(head, { waitForTrailers: true });
      call.on('wantTrailers', () => trailers.then(([sent]) => call.sendTrailers(sent)).catch(ignore));
      forwarded.pipe(call);
    }
  });

  await link.mend();
  return link;
}

function streamOf(request: Buffer): string {
  const first = request.subarray(PREFIX_BYTES, PREFIX_BYTES + request.readUInt32BE(1));
  return nameIn(AppendReq.deserializeBinary(new Uint8Array(first)).getOptions()?.getStreamIdentifier());
}
