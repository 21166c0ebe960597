import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';

const servers = [];

/** Gives its address. It is closed when the test file ends. */
export async function listening(server, scheme = 'http') {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

export function closeGateways() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}

/** Passes a request on as nginx does by default: under the inner host's name. */
export function passOn(url, incoming, onAnswer) {
  const { host, ...headers } = incoming.headers;
  incoming.pipe(request(url, { method: incoming.method, headers }, onAnswer));
}

export const handBack = (outgoing) => (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));

/** A forward proxy with Squid's defaults: it tunnels to the port of TLS alone. It serves the given origins, and no other. */
export async function startProxy({ plain, secure, credentials = undefined }) {
  const seen = [];
  const isAllowed = ({ headers }) => !credentials || headers['proxy-authorization'] === `Basic ${btoa(credentials)}`;

  const server = createServer((incoming, outgoing) => {
    seen.push(`${incoming.method} ${incoming.url.split('?')[0]}`);
    if (!isAllowed(incoming)) outgoing.writeHead(407, { 'Proxy-Authenticate': 'Basic' }).end('Who are you?');
    else if (!incoming.url.startsWith(`${plain}/`)) outgoing.writeHead(403).end();
    else passOn(incoming.url, incoming, handBack(outgoing));
  }).on('connect', (incoming, socket) => {
    seen.push(`CONNECT ${incoming.url}`);
    socket.on('error', () => socket.destroy());
    if (!isAllowed(incoming)) return void socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    const { host, hostname, port } = new URL(secure);
    if (incoming.url !== host) return void socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    socket.write('HTTP/1.1 200 Connection established\r\n\r\n');
    socket.pipe(connect(Number(port), hostname).on('error', () => socket.destroy())).pipe(socket);
  });
  return { url: await listening(server), seen };
}
