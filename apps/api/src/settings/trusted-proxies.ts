import { BlockList, isIP } from 'node:net';
import { badSetting, type Environment } from '#runtime';

const SETTING = 'ROLEBOOK_TRUSTED_PROXIES';
const EXPECTED = 'a comma list of IP addresses or ranges, such as 127.0.0.1,10.0.0.0/8';

export function readTrustedProxies(environment: Environment): string[] | undefined {
  const ranges = environment.list(SETTING, /^[\da-f:.]+(\/\d+)?$/i, EXPECTED);
  for (const range of ranges ?? []) {
    try {
      addressesIn([range]);
    } catch {
      throw badSetting(SETTING, `must be ${EXPECTED}, not "${range}"`);
    }
  }
  return ranges;
}

export const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

export function addressesIn(ranges: string[]): BlockList {
  const addresses = new BlockList();
  for (const [address = '', bits] of ranges.map((range) => range.split('/'))) {
    if (bits === undefined) addresses.addAddress(address, familyOf(address));
    else addresses.addSubnet(address, Number(bits), familyOf(address));
  }
  return addresses;
}
