import { BlockList, isIP } from 'node:net';
import type { Dispatcher } from 'undici';

/** A forward proxy that the environment names. */
export interface ProxySetting {
  /** As the user spelled it. */
  variable: string;
  host: string;
  agentOptions: { uri: string; token: string | undefined };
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
  const exemptions = firstSet('no_proxy')?.value.match(/[^\s,]+/g) ?? [];
  if (!setting || exemptions.some((entry) => exempts(entry.toLowerCase(), address))) return undefined;

  const { variable, value } = setting;
  try {
    const { origin: uri, host, username, password } = new URL(value.includes('://') ? value : `http://${value}`);
    const token = username && `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
    if (/^https?:/.test(uri)) return { variable, host, agentOptions: { uri, token } };
  } catch {
    // The parser's own error would quote the password.
  }
  throw new Error(
    `${variable} must be an address such as http://user:password@proxy:3128, with special characters escaped.`,
  );
}

/** undici's `EnvHttpProxyAgent` would overlook `10.0.0.0/8` and `::1`, and send the secret through the proxy. */
function exempts(entry: string, { protocol, hostname, port }: URL): boolean {
  const [, name = entry, namedPort] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (namedPort && Number(namedPort) !== Number(port || (protocol === 'https:' ? 443 : 80))) return false;
  const host = hostname.replace(/^\[|[\].]$/g, '');
  return name === '*' || (isIP(host) ? isInRange(host, name) : isInDomain(host, name));
}

const isInDomain = (host: string, domain: string): boolean =>
  `.${host}`.endsWith(`.${domain.replace(/^\*?\.|\.$/g, '')}`);

function isInRange(host: string, range: string): boolean {
  const [family, maxBits] = isIP(host) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const [, first = '', bits = maxBits] = /^([^/]*)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(first) !== isIP(host) || Number(bits) > maxBits) return false;

  const addresses = new BlockList();
  addresses.addSubnet(first, Number(bits), family);
  return addresses.check(host, family);
}

/** Node's own fetch knows of no proxy. undici is slow to load, so it waits until it is needed. */
export async function fetchThrough({ agentOptions }: ProxySetting, to: URL, request: RequestInit): Promise<Response> {
  const undici = await import('undici');
  const key = JSON.stringify(agentOptions);
  // Most proxies tunnel to port 443 alone, so plain HTTP is forwarded instead.
  if (!agents.has(key)) agents.set(key, new undici.ProxyAgent({ ...agentOptions, proxyTunnel: false }));
  return (undici.fetch as typeof fetch)(to, { ...request, dispatcher: agents.get(key) } as object);
}
