import { ApiError } from '#contract';
import { decodeBody, Query } from '#rambase';
import { GrantMissing } from '../http/oauth.js';
import type { RequestContext } from '../http/request-context.js';
import { basicCredentials, type Credentials } from './credentials.js';

const IN_FORM = ['grant_type', 'client_id', 'client_secret', 'scope'];
const IN_URL = ['scope', '$format', '$lang'];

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
  assertOnly(IN_FORM, form);
  assertOnly(IN_URL, context.query);

  const [clientId, secret] = [form.text('client_id'), form.text('client_secret')];
  const basic = basicCredentials(context.header('authorization'));
  const readings = basic?.filter(
    (one) => (!clientId || one.clientId === clientId) && (!secret || one.secret.trim() === secret),
  ) ?? [{ clientId: clientId ?? '', secret: secret ?? '' }];
  if (readings.length === 0) throw new ApiError('twoLogins');

  const scopes = [...form.entries, ...context.query.entries].filter(([name]) => name.toLowerCase() === 'scope');
  const scope = scopes.map(([, value]) => value).join(' ');
  return { readings, isBasic: basic !== undefined, scope: scope.trim() };
}

/** OAuth would pass over a `scopes` or a `$db`, and give more than was asked for. An empty one is absent, as it says. */
function assertOnly(known: string[], { entries }: Query): void {
  const [unknown] = entries.find(([name, value]) => value.trim() && !known.includes(name.toLowerCase())) ?? [];
  if (unknown !== undefined) throw new ApiError('loginParameterUnknown', [unknown]);
}
