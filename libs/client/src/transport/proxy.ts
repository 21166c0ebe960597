import type { Dispatcher } from 'undici';
import { isNamedIn } from './no-proxy.js';

/** A forward proxy that the environment names. */
export interface ProxySetting {
  /** As the user spelled it. */
  variable: string;
  origin: string;
  host: string;
  authorization: string | undefined;
}

/** Shared by all clients, since a program may make one for each task. */
const agents = new Map<string, Dispatcher>();

/** Lower case wins, as in other tools. An empty variable counts as unset. */
function firstSet(...names: string[]): { variable: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((variable) => ({ variable, value: process.env[variable]?.trim() ?? '' }))
    .find(({ value }) => value);
}

export function proxyFor(address: URL): ProxySetting | undefined {
  const setting = address.protocol === 'https:' ? firstSet('https_proxy', 'http_proxy') : firstSet('http_proxy');
  if (!setting || isNamedIn(firstSet('no_proxy')?.value ?? '', address)) return undefined;

  const { variable, value } = setting;
  try {
    const { origin, host, username, password } = new URL(value.includes('://') ? value : `http://${value}`);
    const login = username && Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
    if (/^https?:/.test(origin)) return { variable, origin, host, authorization: login ? `Basic ${login}` : undefined };
  } catch {
    // The parser's own error would quote the password.
  }
  throw new Error(
    `${variable} must be an address such as http://user:password@proxy:3128, with special characters escaped.`,
  );
}

/** Node's own fetch knows of no proxy. undici is slow to load, so it waits until it is needed. */
export async function fetchThrough(proxy: ProxySetting, address: URL, request: RequestInit): Promise<Response> {
  const undici = await import('undici');
  const { origin: uri, authorization: token } = proxy;
  const key = `${uri} ${token}`;
  // Most proxies tunnel to port 443 alone, so plain HTTP is forwarded instead.
  if (!agents.has(key)) agents.set(key, new undici.ProxyAgent({ uri, token, proxyTunnel: false }));
  return (undici.fetch as typeof fetch)(address, { ...request, dispatcher: agents.get(key) } as object);
}
