import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';
import { ApiError } from '#contract';
import { decodeBody, Query } from '#rambase';
import { GrantMissing, type RequestContext } from '../http/index.js';
import type { Credentials } from './clients/clients.js';

interface TokenRequest {
  /** The ways to read the id and the secret. */
  readings: Credentials[];
  isBasic: boolean;
  scope: string;
}

export function readTokenRequest(context: RequestContext): TokenRequest {
  const form = new Query(decodeBody(context.bodyBytes, context.contentType).trim());
  const grant = form.text('grant_type');
  if (grant !== 'client_credentials') throw grant ? new ApiError('grantUnsupported') : new GrantMissing();
  const given = [...form.entries, ...context.query.entries].filter(([, value]) => value.trim());
  // OAuth has a server pass over what it does not know. But `scopes` is meant as a limit, and the token would have none.
  const limits = given.filter(([name]) => /scope/i.test(name));
  const unknown = limits.find(([name]) => name.toLowerCase() !== 'scope');
  if (unknown) throw new ApiError('loginParameterUnknown', [unknown[0]]);

  const [clientId, secret] = [form.text('client_id'), form.text('client_secret')];
  const basic = basicCredentials(context.header('authorization'));
  const readings = basic?.filter(
    (one) => (!clientId || one.clientId === clientId) && (!secret || one.secret.trim() === secret),
  ) ?? [{ clientId: clientId ?? '', secret: secret ?? '' }];
  if (readings.length === 0) throw new ApiError('twoLogins');

  return { readings, isBasic: basic !== undefined, scope: limits.map(([, value]) => value.trim()).join(' ') };
}

/**
 * The ways to read an HTTP Basic header. OAuth asks for the id and the secret to be form-encoded first. Some clients
 * do so and some do not, and of those some send Latin-1. Any other scheme is ignored: real clients send their stale
 * Bearer token here.
 */
function basicCredentials(authorization = ''): Credentials[] | undefined {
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
