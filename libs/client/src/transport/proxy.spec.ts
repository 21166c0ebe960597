import { EnvHttpProxyAgent } from 'undici';
import { proxyFor } from './proxy.js';

const { env } = process;
afterEach(() => void (process.env = env));

/** Nothing is sent: the agent under undici's choice only tells which way was chosen. */
async function wayTo(url, list) {
  process.env = { HTTP_PROXY: 'http://proxy.test', no_proxy: '', NO_PROXY: list };
  const proxy = proxyFor(new URL(url));
  if (!proxy) return 'direct';

  const connect = () => undefined;
  let way;
  const factory = (_, options) => {
    way = options.connect === connect ? 'direct' : 'proxy';
    throw new Error('Not sent');
  };
  const agent = new EnvHttpProxyAgent({ ...proxy.agentOptions, connect, factory });
  await expect(agent.request({ origin: url, path: '/', method: 'GET' })).rejects.toThrow('Not sent');
  return way;
}

it.each([
  ['*', 'http://roles.test'],
  ['a.test,*', 'http://roles.test'],
  ['a.test, ROLES.test', 'http://roles.test'],
  ['a.test roles.test', 'https://eu.roles.test:8443'],
  ['.roles.test', 'http://roles.test'],
  ['*.roles.test', 'http://eu.roles.test'],
  ['roles.test:443', 'https://roles.test'],
  ['127.0.0.1:3000', 'http://127.0.0.1:3000'],
  ['a.test,10.0.0.0/8', 'http://10.1.2.3'],
  ['::1,[::1]', 'http://[::1]:3000'],
])('"%s" exempts %s', async (list, url) => expect(await wayTo(url, list)).toBe('direct'));

it.each([
  ['', 'http://roles.test'],
  ['roles.test', 'http://payroles.test'],
  ['eu.roles.test', 'http://roles.test'],
  ['roles.test:443', 'http://roles.test'],
  ['10.0.0.0/8,::1', 'http://roles.test'],
  ['localhost,::1', 'http://10.1.2.3'],
  ['10.0.0.0/8,fd00::/8', 'http://127.0.0.1'],
])('"%s" does not exempt %s', async (list, url) => expect(await wayTo(url, list)).toBe('proxy'));

it.each([
  ['fd00::/8', 'http://[fd12::1]'],
  ['::1', 'http://[::1]:3000'],
  ['[0:0::1]:3000', 'http://[::1]:3000'],
  ['*.roles.test', 'http://eu.roles.test.'],
  ['roles.test.', 'http://roles.test'],
  ['*:3000', 'http://roles.test:3000'],
])('"%s" is refused for %s, which undici would send through the proxy', async (list, url) => {
  await expect(wayTo(url, list)).rejects.toThrow(`NO_PROXY's "${list}" cannot be applied`);
});
