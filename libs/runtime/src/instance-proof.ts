import { createHmac } from 'node:crypto';

// How an instance shows a command that it serves the command's data folder: both can read a random key there.

export const INSTANCE_KEY_FILE = 'instance-key';
export const INSTANCE_PROOF_PATH = '/oauth2/instance-proof';
export const CHALLENGE_HEADER = 'rolebook-challenge';
export const PROOF_HEADER = 'rolebook-proof';

interface ConnectionEnds {
  localAddress?: string;
  localPort?: number;
  remoteAddress?: string;
  remotePort?: number;
}

/** It holds for one connection, so a program that passes the challenge on to a true instance gains nothing. */
export function instanceProof(key: string, challenge: string, connection: ConnectionEnds): string {
  const { localAddress, localPort, remoteAddress, remotePort } = connection;
  // A server that listens on `::` sees an IPv4 address with a prefix.
  const ends = [`${localAddress} ${localPort}`, `${remoteAddress} ${remotePort}`].map((end) =>
    end.replace(/^::ffff:/, ''),
  );
  return createHmac('sha256', key)
    .update(JSON.stringify([challenge, ...ends.sort()]))
    .digest('base64url');
}
