import { proxyFor } from './proxy.js';

const { env } = process;
afterEach(() => void (process.env = env));

function proxyTo(url, list, proxy) {
  process.env = { HTTP_PROXY: proxy, no_proxy: '', NO_PROXY: list };
  return proxyFor(new URL(url));
}

it.each([
  ['*', 'http://roles.test'],
  ['a.test,*', 'http://roles.test'],
  ['*:3000', 'http://roles.test:3000'],
  ['a.test, ROLES.test', 'http://roles.test'],
  ['a.test roles.test', 'https://eu.roles.test:8443'],
  ['.roles.test', 'http://roles.test'],
  ['roles.test.', 'http://roles.test'],
  ['*.roles.test', 'http://eu.roles.test'],
  ['*.roles.test', 'http://eu.roles.test.'],
  ['roles.test:443', 'https://roles.test'],
  ['127.0.0.1:3000', 'http://127.0.0.1:3000'],
  ['a.test,10.0.0.0/8', 'http://10.1.2.3'],
  ['localhost,127.0.0.1,::1', 'http://[::1]:3000'],
  ['[::1]', 'http://[::1]:3000'],
  ['[0:0::1]:3000', 'http://[::1]:3000'],
  ['fd00::/8', 'http://[fd12::1]'],
])('"%s" exempts %s, even from a proxy that cannot be used', (list, url) => {
  expect(proxyTo(url, list, 'http://proxy.test')).toBeUndefined();
  expect(proxyTo(url, list, 'socks5://proxy.test')).toBeUndefined();
});

it.each([
  ['', 'http://roles.test'],
  [' , .', 'http://roles.test.'],
  ['.svc.cluster.local.', 'https://roles.test'],
  ['*:3000', 'http://roles.test'],
  ['roles.test', 'http://payroles.test'],
  ['eu.roles.test', 'http://roles.test'],
  ['roles.test:443', 'http://roles.test'],
  ['10.0.0.0/8,::1', 'http://roles.test'],
  ['localhost,::1', 'http://10.1.2.3'],
  ['0.0.1', 'http://127.0.0.1'],
  ['10.0.0.0/8,fd00::/8', 'http://127.0.0.1'],
  ['10.0.0.0/33 10.0.0.0/ ::/0', 'http://10.1.2.3'],
])('"%s" does not exempt %s', (list, url) => {
  expect(proxyTo(url, list, 'http://proxy.test')).toMatchObject({ variable: 'HTTP_PROXY', host: 'proxy.test' });
});
