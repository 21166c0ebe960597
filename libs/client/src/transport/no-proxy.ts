import { BlockList, isIP } from 'node:net';

/** Whether a NO_PROXY list names an address: by `*`, its domain or one above it, or its IP address or range. */
export function isNamedIn(list: string, { protocol, hostname, port }: URL): boolean {
  const host = hostname.replace(/^\[|[\].]$/g, '');
  const usedPort = Number(port || (protocol === 'https:' ? 443 : 80));

  const entries = list.toLowerCase().match(/[^\s,]+/g) ?? [];
  return entries.some((entry) => {
    const [, name = entry, namedPort] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
    if (namedPort && Number(namedPort) !== usedPort) return false;
    return name === '*' || (isIP(host) ? isInRange(host, name) : isInDomain(host, name));
  });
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
