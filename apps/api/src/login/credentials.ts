import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';

export interface Credentials {
  clientId: string;
  secret: string;
}

/**
 * The ways to read an HTTP Basic header. OAuth asks for the id and the secret to be form-encoded first. Some clients
 * do so and some do not, and of those some send Latin-1. Any other scheme is ignored: real clients send their stale
 * Bearer token here.
 */
export function basicCredentials(authorization = ''): Credentials[] | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(authorization)?.[1];
  if (!encoded) return undefined;

  const bytes = Buffer.from(encoded, 'base64');
  const [clientId = '', ...rest] = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').split(':');
  const secret = rest.join(':');
  return [
    { clientId, secret },
    { clientId: formDecoded(clientId), secret: formDecoded(secret) },
  ];
}

const formDecoded = (text: string): string => unescape(text.replaceAll('+', ' '));
