import { BlockList, isIPv4 } from 'node:net';
import type { Dispatcher } from 'undici';

/** A forward proxy that the environment names. */
export interface ProxySetting {
  /** As the user spelled it. */
  variable: string;
  host: string;
  agentOptions: { httpProxy: string; httpsProxy: string; noProxy: string; token: string | undefined };
}

/** Shared by all clients, since a program may make one for each task. */
const agents = new Map<string, Dispatcher>();

/** Lower case wins, as in other tools. An empty variable counts as unset, where undici would let it hide the other. */
function firstSet(...names: string[]): { variable: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((variable) => ({ variable, value: process.env[variable]?.trim() ?? '' }))
    .find(({ value }) => value);
}

export function proxyFor({ protocol, hostname }: URL): ProxySetting | undefined {
  const setting = protocol === 'https:' ? firstSet('https_proxy', 'http_proxy') : firstSet('http_proxy');
  const noProxy = firstSet('no_proxy')?.value ?? '';
  const exempted: string[] = noProxy.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!setting || exempted.includes('*') || exempted.some((entry) => entry === hostname || isInRange(hostname, entry)))
    return undefined;

  const unread = exempted.find((entry) => mayBeOverlooked(entry, hostname));
  if (unread) {
    throw new Error(
      `NO_PROXY's "${unread}" cannot be applied to ${hostname}. Add ${hostname} itself, or take that out.`,
    );
  }

  const { variable, value } = setting;
  try {
    const { origin, host, username, password } = new URL(value.includes('://') ? value : `http://${value}`);
    const token = username && `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
    const agentOptions = { httpProxy: origin, httpsProxy: origin, noProxy, token };
    if (/^https?:/.test(origin)) return { variable, host, agentOptions };
  } catch {
    // The parser's own error would quote the password.
  }
  throw new Error(
    `${variable} must be an address such as http://user:password@proxy:3128, with special characters escaped.`,
  );
}

/** undici knows no ranges, though most companies' NO_PROXY has one such as 10.0.0.0/8. */
function isInRange(hostname: string, entry: string): boolean {
  const [, address = '', bits] = /^(.*)\/([12]?\d|3[0-2])$/.exec(entry) ?? [];
  const range = new BlockList();
  if (isIPv4(address)) range.addSubnet(address, Number(bits));
  return range.check(hostname);
}

/** undici compares hosts as text. It would send the secret through the proxy in spite of another spelling. */
function mayBeOverlooked(entry: string, hostname: string): boolean {
  if (entry.startsWith('*:')) return true;
  if (isIPv4(hostname)) return false;
  const isIPv6 = hostname.startsWith('[');
  return isIPv6 ? /:.*:/.test(entry) : hostname.endsWith('.') || /\w\.(:\d+)?$/.test(entry);
}

/** Node's own fetch knows of no proxy. undici is slow to load, so it waits until it is needed. */
export async function fetchThrough({ agentOptions }: ProxySetting, to: URL, request: RequestInit): Promise<Response> {
  const undici = await import('undici');
  const key = JSON.stringify(agentOptions);
  // Most proxies tunnel to port 443 alone, so plain HTTP is forwarded instead.
  if (!agents.has(key)) agents.set(key, new undici.EnvHttpProxyAgent({ ...agentOptions, proxyTunnel: false }));
  return (undici.fetch as typeof fetch)(to, { ...request, dispatcher: agents.get(key) } as object);
}
