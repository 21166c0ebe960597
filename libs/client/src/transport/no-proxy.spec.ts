import { isNamedIn } from './no-proxy.js';

it.each([
  ['*', 'http://roles.test'],
  ['a.test, ROLES.test', 'http://roles.test'],
  ['a.test roles.test', 'https://eu.roles.test:8443'],
  ['.roles.test', 'http://roles.test'],
  ['*.roles.test', 'http://eu.roles.test.'],
  ['roles.test:443', 'https://roles.test'],
  ['127.0.0.1:3000', 'http://127.0.0.1:3000'],
  ['10.0.0.0/8', 'http://10.1.2.3'],
  ['::1', 'http://[::1]:3000'],
  ['[0:0::1]:3000', 'http://[::1]:3000'],
  ['fd00::/8', 'http://[fd12::1]'],
])('"%s" names %s', (list, url) => expect(isNamedIn(list, new URL(url))).toBe(true));

it.each([
  ['', 'http://roles.test'],
  [' , .', 'http://roles.test.'],
  ['roles.test', 'http://payroles.test'],
  ['eu.roles.test', 'http://roles.test'],
  ['roles.test:443', 'http://roles.test'],
  ['0.0.1', 'http://127.0.0.1'],
  ['10.0.0.0/8', 'http://11.1.2.3'],
  ['10.0.0.0/33 10.0.0.0/ ::/0', 'http://10.1.2.3'],
])('"%s" does not name %s', (list, url) => expect(isNamedIn(list, new URL(url))).toBe(false));
