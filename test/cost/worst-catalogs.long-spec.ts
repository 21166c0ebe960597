import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Visitor } from '../console/visitor.js';
import type { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { exchange } from '../support/exchange.js';
import { queryOf } from '../support/replies.js';
import { IMPORTS, REPOSITORY, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { useSmallHeap } from './small-heap.js';

const TIMEOUT_MS = 1_000_000;

const longName = (index: number) => `${index} `.padEnd(200, '€');
const longText = (index: number) => `${index} `.padEnd(4000, '<').replace('<', '€');

/** The catalogs that cost most in each way, as bundles. */
const CATALOGS: Record<string, () => object> = {
  '100,000 templates': () => ({
    duties: times(100, (index) => ({ name: `Duty ${index}` })),
    roleTemplates: times(100_000, (index) => ({
      name: `Role ${index}`,
      duties: ['Duty 0', `Duty ${1 + (index % 99)}`],
    })),
  }),
  'the longest texts': () => ({
    modules: times(300, (index) => ({ name: longName(index), description: longText(index) })),
    duties: times(300, (index) => ({ name: longName(index), description: longText(index) })),
    roleTemplates: times(5000, (index) => ({
      name: longName(index),
      description: longText(index),
      duties: [longName(0)],
    })),
  }),
  'the most duties on each template': () => {
    const names = times(1000, (index) => `${index}`.padEnd(30, '.'));
    return {
      duties: names.map((name) => ({ name })),
      roleTemplates: times(300, (index) => ({ name: `Role ${index}`, duties: names })),
    };
  },
};

const upTo4000 = (unit: (index: number) => string, separator: string, [start, end] = ['', '']) => {
  const all = times(2000, unit)
    .join(separator)
    .slice(0, 3990 - start.length);
  return start + all.slice(0, all.lastIndexOf(separator)) + end;
};

const FILTERS = [
  upTo4000((index) => `*${index}*x`, ',', ["RoleTemplateId eq '", "'"]),
  upTo4000((index) => `${'?'.repeat(1 + (index % 12))}~`, ',', ["Name eq '", "'"]),
  upTo4000((index) => `*${index}*~`, ',', ["Description eq '", "'"]),
  upTo4000((index) => `Description eq '${index}?'`, ' or '),
  `Description eq '*${'<'.repeat(1900)}~*'`,
];

describe('the worst catalogs, under a heap of 512 MB', () => {
  const { server, ask } = useSmallHeap(Object.keys(CATALOGS).length * 2 + 1);

  async function readEveryRoute(api: Api, only = /./) {
    const { paths } = await server.api.ok('GET', '/openapi.json');
    const routes = Object.keys(paths).filter((path) => paths[path].get && only.test(path));
    for (const route of routes) {
      const path = route.replace('{commitId}', '1').replace(/{\w+}/g, '100000');
      const isList = paths[route].get.parameters?.some(({ name }: { name?: string }) => name === '$top');
      const list = isList ? '&$top=$max' : '';
      for (const form of ['$format=json', '$format=html', '$format=xml']) {
        await ask(api, 'GET', `${path}?${form}${list}`);
      }
    }
  }

  const succeed = async (...request: Parameters<typeof ask>) => {
    const { status, text } = await ask(...request);
    expect({ status, text: status >= 300 && text }).toEqual({ status: 201, text: false });
  };

  it.each(Object.keys(CATALOGS))(
    'answers every route and page on %s',
    async (name) => {
      const [api, target] = [server.emptyCompany(), server.emptyCompany()];
      const bundle = { formatVersion: 2, ...CATALOGS[name]() };

      // The second is a repeat.
      for (let sent = 0; sent < 2; sent++)
        await succeed(api, 'POST', IMPORTS, { bundle, stage: 'working' }, { 'idempotency-key': 'once' });
      await readEveryRoute(api, /repository\/changes/);
      await succeed(api, 'POST', `${REPOSITORY}/commits`, { message: 'All' });
      await readEveryRoute(api);
      // A spreadsheet has its list whole, and these are the longest.
      for (const list of [TEMPLATES, '/system/history', '/system/events'])
        expect(await ask(api, 'GET', `${list}?$format=csv`)).toMatchObject({ status: 200 });

      for (const $filter of FILTERS)
        await ask(api, 'GET', TEMPLATES + queryOf({ $filter, $orderby: 'Name', $inlinecount: 'allpages' }));
      await ask(
        api,
        'GET',
        TEMPLATES + queryOf({ $orderby: 'Description desc,Type,Name', $skip: 50_000, $lang: 'swe' }),
      );
      await ask(api, 'POST', `${REPOSITORY}/excerpts`, { sinceCommitId: 0 });

      const { cookie } = await new Visitor(server.instance.url).signIn();
      const pages = [
        'role-templates/new',
        'role-templates/100000/edit',
        'role-templates/100000/duties',
        'role-templates/100000/compare',
        'duties/new',
      ];
      for (const page of pages) await ask(api, 'GET', `/console/${page}`, undefined, { cookie });
      await ask(api, 'GET', `/console/promotion?to=${target.company}`, undefined, { cookie });

      await ask(api, 'PUT', '/system/duties/100000', { requiredUserLevel: 500 });
      await ask(api, 'DELETE', '/system/duties/100000');
      await succeed(api, 'POST', `${REPOSITORY}/deployments`, { commitId: 1 });
      await ask(api, 'POST', IMPORTS, { bundle: { formatVersion: 2, roleTemplates: [] }, prune: true, dryRun: true });
      await succeed(api, 'POST', `${REPOSITORY}/commits/1/revert`);
      expect((await api.ok('GET', TEMPLATES)).roleTemplates).toEqual([]);
    },
    TIMEOUT_MS,
  );

  it(
    'frees the room of large answers whose caller has left, even those that never began',
    async () => {
      const api = server.emptyCompany();
      const bundle = { formatVersion: 2, ...CATALOGS['the longest texts']() };
      await succeed(api, 'POST', IMPORTS, { bundle });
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
