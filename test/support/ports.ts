import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';

// Below every system's ephemeral range, so no outgoing connection takes the port while its server restarts.
const LOWEST_PORT = 15_000;
const FIRST_EPHEMERAL_PORT = 32_768;
const ATTEMPTS = 100;

// A port that was handed out looks free until its server starts, and again whenever that server is down.
const handedOut = new Set<number>();

/** A loopback port that a server can stop and start on again. */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const port = randomInt(LOWEST_PORT, FIRST_EPHEMERAL_PORT);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    if (await isFree(port)) return port;
  }
  throw new Error(`Found no free port in ${ATTEMPTS} attempts.`);
}

export function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer();
    server.once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}
