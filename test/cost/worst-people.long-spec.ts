import {
  ACTIVATE,
  ASSIGNMENTS,
  assignmentsOf,
  DEACTIVATE,
  END,
  GRANTS,
  instancesOf,
  PUT_ON_LEAVE,
  question,
  USERS,
  VIOLATIONS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { queryOf } from '../support/replies.js';
import { HISTORY, IMPORTS, REPOSITORY, SPREADSHEETS } from '../support/server.js';
import { times } from '../support/times.js';
import { FIRST, FIRST_USER, readEveryRoute, signIn } from './every-route.js';
import { allowing, HEAP_MB, longText, NEW_VIOLATIONS, scaled, useSmallHeap } from './small-heap.js';
import { COMPANIES, fill, sheetOf } from './worst-people.js';

const TIMEOUT_MS = 1_000_000;

const USER = `${USERS}/${FIRST_USER}`;
const ASSIGNMENT = `${assignmentsOf(FIRST)}/${FIRST}`;

/** Each is counted, and in an order that no index has. */
const SEARCHES: [list: string, query: Record<string, string>][] = [
  [USERS, { search: 'user example', $orderby: 'Name desc,Email' }],
  [ASSIGNMENTS, { $filter: 'InForce', $orderby: 'Comment,Username desc' }],
  [ASSIGNMENTS, { $filter: `UserId eq ${FIRST_USER + 1} and Status ge 3`, $orderby: 'ValidTo' }],
  [VIOLATIONS, { $filter: `UserId eq ${FIRST_USER}`, $orderby: 'ExceptionReason' }],
  [GRANTS, { $filter: "Permission eq 'file:read'", $orderby: 'Username desc' }],
  [GRANTS, { asOf: '2099-01-01', $orderby: 'ValidTo' }],
  [HISTORY, { $filter: "SubjectUsername eq 'user1'", $orderby: 'Sequence desc' }],
];

// The tests of one company go on from each other.
describe.each(Object.keys(COMPANIES))(`a company with %s, under a heap of ${HEAP_MB} MB`, (name) => {
  const company = COMPANIES[name]();
  const { server, ask: askStrictly } = useSmallHeap(1);
  const ask = allowing(company.tooLarge ?? [], askStrictly);
  let api: Api;

  beforeAll(() => fill((api = server.emptyCompany()), company), TIMEOUT_MS);

  it('answers every route and page', () => readEveryRoute(ask, api), TIMEOUT_MS);

  it(
    'searches its lists',
    async () => {
      for (const [list, query] of SEARCHES)
        await ask(200, api, 'GET', list + queryOf({ ...query, $inlinecount: 'allpages', $top: '$max' }));
    },
    TIMEOUT_MS,
  );

  it(
    'answers checks and their searches',
    async () => {
      const json = { 'content-type': 'application/json' };
      const check = async (route: string, body: object) =>
        (await ask(200, api, 'POST', `/access/v1/${route}`, { ...body, context: { explain: true } }, json)).text;
      const [allowed, denied] = [question('user0', 'file:read'), question('user0', 'file:write')];

      expect(await check('evaluation', allowed)).toContain('"decision":true');
      expect(await check('evaluation', denied)).toContain('"decision":false');
      expect(await check('search/subject', allowed)).toContain('"type":"user"');
      expect(await check('search/action', allowed)).toContain('"name":"read"');
      expect(await check('search/resource', denied)).toContain('"id":"0"');

      const evaluations = times(scaled(10_000), (index) => ({ action: (index % 2 ? allowed : denied).action }));
      await ask(
        200,
        api,
        'POST',
        '/access/v1/evaluations',
        { ...allowed, context: { explain: true }, evaluations },
        json,
      );
    },
    TIMEOUT_MS,
  );

  it(
    'previews its sheet again',
    async () => {
      await ask(200, api, 'POST', `${SPREADSHEETS}?dryRun=true`, sheetOf(company.rows));
    },
    TIMEOUT_MS,
  );

  it(
    'shows the impact of a change to every duty, and refuses or forces its new violations',
    async () => {
      const duties = company.duties.map((duty) => ({ ...duty, permissions: ['file:read', 'file:print'] }));
      duties[0].conflictsWith = [duties.at(-1)!.name];
      const bundle = { formatVersion: 2, duties, roleTemplates: [] };
      const { text } = await ask(200, api, 'POST', IMPORTS, { bundle, dryRun: true });
      expect(text).toMatch(/"usersLosing":[1-9]/);

      await ask(201, api, 'POST', IMPORTS, { bundle, stage: 'working' });
      const commitId = await api.commit();
      await readEveryRoute(ask, api, /impact|pending|start/);
      const { headers } = await signIn(api);
      for (const page of ['approval', 'deployment'])
        await ask(200, api, 'GET', `/console/commits/${commitId}/${page}`, undefined, headers);

      await ask(NEW_VIOLATIONS, api, 'POST', `${REPOSITORY}/deployments`, { commitId });
      await ask(201, api, 'POST', `${REPOSITORY}/deployments`, { commitId, force: true });
    },
    TIMEOUT_MS,
  );

  it(
    'changes a user and their assignments',
    async () => {
      const text = longText(0);
      await ask(201, api, 'POST', USERS, { name: 'Example', authentication: { username: 'newcomer' } });
      await ask(200, api, 'PUT', USER, { firstName: 'Ann' });
      await ask(200, api, 'PUT', ASSIGNMENT, { comment: text, validTo: '2099-12-31' });
      await ask(200, api, 'PUT', ASSIGNMENT, { exceptionReason: text });
      await ask(200, api, 'POST', instancesOf(ASSIGNMENT, END));

      const again = { user: { userId: FIRST_USER } };
      await ask(409, api, 'POST', assignmentsOf(FIRST), again);
      await ask(201, api, 'POST', assignmentsOf(FIRST), { ...again, exceptionReason: text });
      for (const operation of [PUT_ON_LEAVE, DEACTIVATE, ACTIVATE])
        await ask(200, api, 'POST', instancesOf(USER, operation));

      const { headers, formToken } = await signIn(api);
      const submit = (form: string, fields: Record<string, string>) =>
        ask(303, api, 'POST', `/console/${form}`, `${new URLSearchParams({ formToken, ...fields })}`, headers);
      await submit(`roles/${FIRST}/assign`, { username: 'newcomer' });
      await submit(`users/${FIRST_USER}/assign`, { role: company.roleTemplates[0].name });
    },
    TIMEOUT_MS,
  );
});
