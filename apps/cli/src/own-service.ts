import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { connect, type Socket } from 'node:net';
import type { Agent, buildConnector } from 'undici';
import { CHALLENGE_HEADER, INSTANCE_PROOF_PATH, instanceProof, PROOF_HEADER } from '#runtime';

const PROOF_TIMEOUT_MS = 5000;

/**
 * A `fetch` that reaches only the instances that have this key, and never through a proxy. Each connection is proven
 * before it is used, since the service may stop, and another program take its port, while a command runs.
 */
export function fetchFromOwnService(key: string, dataDir: string): typeof fetch {
  const connector: buildConnector.connector = ({ hostname, port }, done) => {
    const socket = connect({ host: hostname, port: Number(port || 80), noDelay: true });
    assertOwnService(socket, key, dataDir).then(
      () => done(null, socket),
      (error: Error) => {
        socket.destroy();
        done(error, null);
      },
    );
  };

  let dispatcher: Agent | undefined;
  return async (address, request) => {
    // Loaded here, so that the other commands start no slower.
    const undici = await import('undici');
    dispatcher ??= new undici.Agent({ connect: connector });
    return (undici.fetch as typeof fetch)(address, { ...request, dispatcher } as object);
  };
}

async function assertOwnService(socket: Socket, key: string, dataDir: string): Promise<void> {
  await once(socket, 'connect');
  const challenge = randomUUID();
  const expected = instanceProof(key, challenge, socket);
  const asking = get({
    createConnection: () => socket,
    path: INSTANCE_PROOF_PATH,
    headers: { [CHALLENGE_HEADER]: challenge, Connection: 'keep-alive' },
    signal: AbortSignal.timeout(PROOF_TIMEOUT_MS),
  });
  const [answer] = (await once(asking, 'response').catch(() => [])) as [IncomingMessage?];
  if (answer?.headers[PROOF_HEADER] !== expected) {
    throw new Error(
      `what listens there did not prove that it serves ${dataDir}, so nothing was sent to it. ` +
        'Start the service, or set ROLEBOOK_URL and ROLEBOOK_CLIENT_SECRET to use another',
    );
  }
  // The request closes once its answer is read, and leaves the connection open.
  answer.resume();
  await once(asking, 'close');
}
