import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/eventually.js';
import { exchange } from '../support/exchange.js';
import { IMPORTS, REPOSITORY, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { FULL_HEAP_MB, longName, longText, useSmallHeap } from './small-heap.js';

const TIMEOUT_MS = 1_000_000;

// Always at full size: the answers must fill a room of 256 MiB, and the imports must still be under way.
describe(`large work that is interrupted, under a heap of ${FULL_HEAP_MB} MB`, () => {
  const { server, ask } = useSmallHeap(1, FULL_HEAP_MB);

  it(
    'frees the room of large answers whose caller has left, even those that never began',
    async () => {
      const api = server.emptyCompany();
      const bundle = {
        formatVersion: 2,
        roleTemplates: times(5000, (index) => ({ name: longName(index), description: longText(index) })),
      };
      await ask(201, api, 'POST', IMPORTS, { bundle });
      const get = (path: string, accept = '*/*') =>
        `GET ${path} HTTP/1.1\r\nHost: here\r\nAccept: ${accept}\r\nAuthorization: Bearer ${api.token}\r\n\r\n`;
      const isBusy = async () => (await exchange(api, 'GET', `${REPOSITORY}/bundle`)).status === 503;

      const socket = connect(Number(new URL(api.url).port), '127.0.0.1')
        .on('error', () => undefined)
        .pause();
      // Behind a live feed, which never ends.
      socket.write(
        get('/system/events', 'text/event-stream') +
          get(`${REPOSITORY}/bundle?$db=${api.company}&$format=xml`).repeat(4),
      );
      await eventually(async () => expect(await isBusy()).toBe(true), 120_000);
      socket.destroy();
      await eventually(async () => expect(await isBusy()).toBe(false), 20_000);
    },
    TIMEOUT_MS,
  );

  it(
    'stops cleanly in the middle of a large import, which lands whole or not at all',
    async () => {
      const { instance } = server;
      const bundle = { formatVersion: 1, roleTemplates: times(100_000, (index) => ({ name: `Role ${index}` })) };
      const sent = times(3, (nth) =>
        exchange(server.api.in(nth ? 'PROD' : 'DEV'), 'POST', IMPORTS, { bundle }).catch(() => undefined),
      );
      await sleep(2000);
      expect(await instance.stop()).toBe(0);
      await Promise.all(sent);

      const { api } = await instance.start();
      for (const company of ['DEV', 'PROD']) {
        const { paging } = await api.in(company).ok('GET', `${TEMPLATES}?$inlinecount=allpages`);
        expect([0, 100_000]).toContain(paging.size);
      }
    },
    TIMEOUT_MS,
  );
});
