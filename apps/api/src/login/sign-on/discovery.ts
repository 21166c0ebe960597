import type { JSONWebKeySet } from 'jose';
import type { ServerMetadata } from 'openid-client';
import { isSafeToReach, issuerUrl } from '../../settings/index.js';

export const ISSUER_TIMEOUT_SECONDS = 5;

const ADDRESSES = ['jwks_uri', 'authorization_endpoint', 'token_endpoint'] as const;

/** What an issuer says about itself, and its keys. The error's message says what is wrong. */
export async function discover(url: string): Promise<{ metadata: ServerMetadata; keySet: JSONWebKeySet }> {
  const metadata = await fetchJson<ServerMetadata>(`${url}/.well-known/openid-configuration`);
  if (issuerUrl(String(metadata.issuer)) !== url) throw new Error(`it calls itself ${metadata.issuer}`);
  if (!metadata.jwks_uri) throw new Error('it names no jwks_uri');

  // An issuer of tokens for pipelines has only the first.
  for (const name of ADDRESSES.filter((name) => metadata[name])) {
    const address = URL.parse(metadata[name]!);
    const isSafe = address && (url.startsWith('http:') ? isSafeToReach(address) : address.protocol === 'https:');
    if (!isSafe) throw new Error(`its ${name} is not an https:// URL`);
  }
  return { metadata, keySet: await fetchJson(metadata.jwks_uri) };
}

async function fetchJson<Body>(url: string): Promise<Body> {
  const signal = AbortSignal.timeout(ISSUER_TIMEOUT_SECONDS * 1000);
  // A redirect could lead anywhere.
  const response = await fetch(url, { signal, redirect: 'manual', headers: { Accept: 'application/json' } });
  const body: unknown = await response.json().catch(() => undefined);
  if (response.status !== 200) throw new Error(`${url} answers ${response.status}`);
  if (typeof body !== 'object' || !body) throw new Error(`${url} does not answer with JSON`);
  return body as Body;
}

/** `fetch` and openid-client give the particulars as the cause. */
export function reasonOf({ message, cause }: Error): string {
  const detail = cause instanceof Error && (cause.message || (cause as NodeJS.ErrnoException).code);
  return detail ? `${message} (${detail})` : message;
}
