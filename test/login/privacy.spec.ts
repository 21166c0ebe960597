import { inWorkingOrder, operationsIn } from '../api/operations.js';
import { assign, assignmentsOf, createRole, createUser, DEACTIVATE, PUT_ON_LEAVE } from '../support/access.js';
import { run, setConflicts, USERS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { runCli } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import {
  ALL_PERMISSIONS,
  fileWith,
  IMPORTS,
  REPOSITORY,
  secretOf,
  SPREADSHEETS,
  useServer,
} from '../support/server.js';

const OTHERS = ALL_PERMISSIONS.filter((permission) => permission !== 'access:read');
const NARROW = [...OTHERS.map((permission) => [permission]), OTHERS];
const idOf = (permissions: string[]) => permissions.join('+').replaceAll(':', '-');

const server = useServer({
  companies: NARROW.length + 6,
  clients: NARROW.map((permissions) => ({ clientId: idOf(permissions), permissions })),
});
const writerIn = async ({ company }: Api) => (await server.as('access-write')).in(company);

const [BUYER, PAYER, COUNTER] = [100000, 100001, 100002];
const [HOLDER, LOW, GONE] = [1000000, 1000001, 1000002];
const HELD = `${assignmentsOf(BUYER)}/100000`;

/** Whatever is stored about these people, and no request below sends. */
const PRIVATE = /private|5550100|\b137\b|\b209[34]-01-|userNotActive|inactive|status is 7|"status":7/i;

/** The holder is a buyer and a counter, on leave. Commit 5 makes those conflict, and is not deployed. */
async function companyWithPeople() {
  const api = server.emptyCompany();
  const buyer = await createRole(api, 'Buyer', ['order:place']);
  const payer = await createRole(api, 'Payer', ['invoice:pay']);
  const counter = await createRole(api, 'Counter', ['stock:count']);
  await setConflicts(api, payer.dutyId, [buyer.dutyId]);
  await api.ok('POST', `${REPOSITORY}/deployments`, { commitId: await api.commit() });

  for (const [username, userLevel] of Object.entries({ holder: 200, low: 137, gone: 200 })) {
    const oneTimePassword = { email: `private.${username}@example.com`, mobilePhone: '+1 202 5550100' };
    await createUser(api, username, { name: 'Private', userLevel, authentication: { username, oneTimePassword } });
  }
  await assign(api, HOLDER, BUYER, { validFrom: '2093-01-01', validTo: '2094-01-01', comment: 'Private' });
  await assign(api, HOLDER, COUNTER);
  await run(api, `${USERS}/${HOLDER}`, PUT_ON_LEAVE);
  await run(api, `${USERS}/${GONE}`, DEACTIVATE);

  await setConflicts(api, counter.dutyId, [buyer.dutyId]);
  await api.commit();
  return api;
}

const CONFLICTING = {
  formatVersion: 2,
  duties: [
    { name: 'Buyer', permissions: ['order:place'] },
    { name: 'Counter', permissions: ['stock:count'], conflictsWith: ['Buyer'] },
  ],
  roleTemplates: [],
};
const SHEET = 'Username,Role\nlow,Buyer\ngone,Buyer\nholder,Payer\nholder,Buyer\n';

/** Requests that are refused for what is stored, or that change nothing and so might serve as reads. */
const PRYING: [method: string, path: string, body?: unknown][] = [
  ...[HOLDER, LOW, GONE].flatMap((userId) =>
    [BUYER, PAYER, COUNTER].map((roleId): [string, string, unknown] => [
      'POST',
      assignmentsOf(roleId),
      { user: { userId } },
    ]),
  ),
  ...[{}, { status: 4 }].map((body): [string, string, unknown] => ['PUT', `${USERS}/${HOLDER}`, body]),
  ...[{}, { status: 9 }, { user: { userId: 5 } }, { validTo: '2080-01-01' }, { comment: 'Seen' }].map(
    (body): [string, string, unknown] => ['PUT', HELD, body],
  ),
  ['POST', `${SPREADSHEETS}?dryRun=true`, SHEET],
  ['POST', SPREADSHEETS, SHEET],
  ['POST', `${SPREADSHEETS}?dryRun=true`, 'Username,Name,Email,Level\nlow,Other,other@example.com,300\n'],
  ['POST', `${REPOSITORY}/deployments`, { commitId: 5 }],
  ['POST', IMPORTS, { bundle: CONFLICTING, dryRun: true }],
  ['POST', IMPORTS, { bundle: CONFLICTING, dryRun: true, force: true }],
  ['POST', IMPORTS, { bundle: CONFLICTING }],
];

/** Each route of the OpenAPI document with its example, and each read in every format. */
async function everyRoute() {
  const operations = inWorkingOrder(operationsIn(await server.api.ok('GET', '/openapi.json')));
  // A check's answer is about the user whom it names, and is what access:check is for.
  return operations
    .filter(({ path }) => !/^\/(access|oauth2)\//.test(path))
    .flatMap(({ method, path, described: { parameters = [], requestBody } }) => {
      const exampleOf = (name: string) => parameters.find((one) => one.name === name).schema.example;
      const filled = path.replace(/\{(\w+)\}/g, (_, name) => exampleOf(name));
      const body = Object.values<{ example: unknown }>(requestBody?.content ?? {})[0]?.example;
      const queries = method === 'GET' ? ['', '?$format=html', '?$format=csv', '?$top=$max'] : [''];
      return queries.map((query): (typeof PRYING)[number] => [method, filled + query, body]);
    });
}

/** A metric's count or timing can equal a level or an id by chance, so only its name and labels are searched. */
const withoutSamples = (metrics: string) => metrics.replace(/ [\d.e+-]+$/gm, '');

/** The requests whose answers tell of a person, or give the id of one whom they did not name. */
async function leaksTo(api: Api) {
  const leaks: string[] = [];
  for (const [index, [method, path, body]] of [...PRYING, ...(await everyRoute())].entries()) {
    const sent = `${method} ${path} ${JSON.stringify(body)}`;
    for (let repeat = method === 'GET' ? 1 : 0; repeat < 2; repeat++) {
      const reply = await api.send(method, path, body, { 'idempotency-key': `${index}` });
      expect([sent, reply.status < 500]).toEqual([sent, true]);
      const text = path.startsWith('/metrics') ? withoutSamples(reply.text) : reply.text;
      const unnamed = [HOLDER, LOW, GONE].filter(
        (id) => new RegExp(`\\b${id}\\b`).test(text) && !sent.includes(`${id}`),
      );
      const found = PRIVATE.exec(text)?.[0] ?? unnamed[0];
      if (found) leaks.push(`${sent}: ${found}`);
    }
  }
  return leaks;
}

it.each(NARROW.map(idOf))('tells nothing of people on any route to a client with %s', async (clientId) => {
  const { company } = await companyWithPeople();
  expect(await leaksTo((await server.as(clientId)).in(company))).toEqual([]);
});

it('would notice: the same requests tell much to a client with access:read', async () => {
  const leaks = (await leaksTo(await companyWithPeople())).join('\n');
  for (const route of [IMPORTS, SPREADSHEETS, `${REPOSITORY}/deployments`, HELD, '/system/events', '/system/history']) {
    expect(leaks).toContain(route);
  }
});

it('says that a row or a change is refused, and which right shows why', async () => {
  const { company } = await companyWithPeople();
  const api = (await server.as(idOf(OTHERS))).in(company);

  const { innerErrors } = (await api.post(`${SPREADSHEETS}?dryRun=true`, SHEET)).body;
  expect(innerErrors.map(({ row, errorMessage }) => [row, errorMessage.errorMessageId])).toEqual(
    [2, 3, 4, 5].map((row) => [row, 900600]),
  );
  expectRefusal(await api.post(assignmentsOf(BUYER), { user: { userId: LOW } }), 409, 900600, 'access:read');

  const { conflicts } = (await api.ok('POST', IMPORTS, { bundle: CONFLICTING, dryRun: true })).import;
  expect(conflicts).toContainEqual(
    expect.objectContaining({ errorMessageId: 900256, message: expect.stringContaining('access:read') }),
  );
});

it('shows a writer the user that it creates, and in a repeat nothing that others have written since', async () => {
  const api = server.emptyCompany();
  const writer = await writerIn(api);
  const create = () =>
    writer.post(USERS, { name: 'Sent', authentication: { username: 'ann' } }, { 'idempotency-key': 'k' });

  expect((await create()).body.user).toMatchObject({ userId: HOLDER, name: 'Sent' });
  await api.ok('PUT', `${USERS}/${HOLDER}`, { name: 'Private', authentication: { username: 'private' } });
  const { status, body } = await create();
  expect([status, body.user]).toEqual([201, { userId: HOLDER, name: null, userLink: expect.any(String) }]);
});

it('gives a writer a preview that is the same for a right guess as for a wrong one, with a mark that works', async () => {
  const api = await companyWithPeople();
  const writer = await writerIn(api);
  const sheetWith = (level: number) => `Username,Level\nlow,${level}\n`;
  const preview = async (sheet: string) =>
    (await writer.ok('POST', `${SPREADSHEETS}?dryRun=true`, sheet)).spreadsheetImport;

  const [right, wrong, plain] = await Promise.all([sheetWith(137), sheetWith(300), 'Username\nlow\n'].map(preview));
  expect(right).toEqual({ ...wrong, mark: right.mark });
  expect(right.mark).not.toBe(plain.mark);

  const env = {
    ROLEBOOK_URL: api.url,
    ROLEBOOK_CLIENT_ID: 'access-write',
    ROLEBOOK_CLIENT_SECRET: secretOf('access-write'),
  };
  const { stdout } = await runCli(['import', fileWith(sheetWith(300)), '--dry-run', '--db', api.company!], env);
  const asking = await runCli(
    ['import', fileWith(sheetWith(137)), '--dry-run', '--exit-code', '--db', api.company!],
    env,
  );
  expect(asking).toMatchObject({ code: 1, stderr: expect.stringContaining('access:read') });
  expect(stdout).toMatch(/needs the permission access:read.*--if-mark=/s);
  expect((await writer.post(`${SPREADSHEETS}?ifMark=${wrong.mark}`, sheetWith(300))).status).toBe(201);
});

it('gives a writer marks that cannot be compared between companies, or between readings of one file', async () => {
  const [first, second] = [server.emptyCompany(), server.emptyCompany()];
  for (const api of [first, second]) await createUser(api, 'low', { userLevel: 137 });
  const markIn = async (api: Api, options = '') => {
    const path = `${SPREADSHEETS}?dryRun=true${options}`;
    return (await (await writerIn(api)).ok('POST', path, 'Username,Level\nlow,300\n')).spreadsheetImport.mark;
  };

  const mark = await markIn(first);
  expect(await markIn(first)).toBe(mark);
  expect(await markIn(second)).not.toBe(mark);
  const inLatin = await markIn(first, '&encoding=windows-1252');
  expect(inLatin).not.toBe(mark);
  expect(await markIn(first, '&encoding=Windows-1252')).toBe(inLatin);
});
