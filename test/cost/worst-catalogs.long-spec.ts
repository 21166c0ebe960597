import { assign, createUser } from '../support/access.js';
import { queryOf } from '../support/replies.js';
import { IMPORTS, REPOSITORY, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { FIRST, readEveryRoute } from './every-route.js';
import { HEAP_MB, longName, longText, scaled, SEARCH_TOO_SLOW, useSmallHeap } from './small-heap.js';

const TIMEOUT_MS = 1_000_000;

/** The catalogs that cost most in each way, as bundles. */
const CATALOGS: Record<string, () => object> = {
  'very many templates': () => ({
    duties: times(100, (index) => ({ name: `Duty ${index}` })),
    roleTemplates: times(scaled(100_000), (index) => ({
      name: `Role ${index}`,
      duties: ['Duty 0', `Duty ${1 + (index % 99)}`],
    })),
  }),
  'the longest texts': () => ({
    modules: times(scaled(300), (index) => ({ name: longName(index), description: longText(index) })),
    duties: times(scaled(300), (index) => ({ name: longName(index), description: longText(index) })),
    roleTemplates: times(scaled(5000), (index) => ({
      name: longName(index),
      description: longText(index),
      duties: [longName(0)],
    })),
  }),
  'the most duties on each template': () => {
    const names = times(1000, (index) => `${index}`.padEnd(30, '.'));
    return {
      duties: names.map((name) => ({ name })),
      roleTemplates: times(scaled(300), (index) => ({ name: `Role ${index}`, duties: names })),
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

describe(`the worst catalogs, under a heap of ${HEAP_MB} MB`, () => {
  const { server, ask } = useSmallHeap(Object.keys(CATALOGS).length);

  it.each(Object.keys(CATALOGS))(
    'answers every route and page on %s',
    async (name) => {
      const api = server.emptyCompany();
      const bundle = { formatVersion: 2, modules: [{ name: 'Files' }], ...CATALOGS[name]() };

      // The second is a repeat.
      for (let sent = 0; sent < 2; sent++)
        await ask(201, api, 'POST', IMPORTS, { bundle, stage: 'working' }, { 'idempotency-key': 'once' });
      await readEveryRoute(ask, api, /repository\/changes|start/);
      await ask(201, api, 'POST', `${REPOSITORY}/commits`, { message: 'All' });
      await readEveryRoute(ask, api, /deployment|approval|impact|start/);
      await ask(201, api, 'POST', `${REPOSITORY}/deployments`, { commitId: 1 });

      const userId = await createUser(api, 'ann');
      await Promise.all(times(scaled(100), (index) => assign(api, userId, FIRST + index)));
      await readEveryRoute(ask, api);

      for (const $filter of FILTERS) {
        const query = queryOf({ $filter, $orderby: 'Name', $inlinecount: 'allpages' });
        await ask([200, SEARCH_TOO_SLOW], api, 'GET', TEMPLATES + query);
      }
      const order = { $orderby: 'Description desc,Type,Name', $skip: scaled(50_000), $lang: 'swe' };
      await ask(200, api, 'GET', TEMPLATES + queryOf(order));
      await ask(200, api, 'POST', `${REPOSITORY}/excerpts`, { sinceCommitId: 0 });

      await ask(403, api, 'PUT', `/system/duties/${FIRST}`, { requiredUserLevel: 500 });
      await ask(409, api, 'DELETE', `/system/duties/${FIRST}`);
      await ask(200, api, 'POST', IMPORTS, {
        bundle: { formatVersion: 2, roleTemplates: [] },
        prune: true,
        dryRun: true,
      });
      await ask(201, api, 'POST', `${REPOSITORY}/commits/1/revert`);
      expect((await api.ok('GET', TEMPLATES)).roleTemplates).toEqual([]);
    },
    TIMEOUT_MS,
  );
});
