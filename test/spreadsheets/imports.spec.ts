import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocks, paste } from '../docs/manual.js';
import { can, deployAll, USERS } from '../support/access.js';
import { ROOT, runCli } from '../support/processes.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { fileWith, SPREADSHEETS, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';
import { DATE, sheetOf, workbookOf } from './workbook.js';

const DRY = `${SPREADSHEETS}?dryRun=true`;
const [ROLES, PEOPLE] = ['roles', 'people'].map((kind) => readFileSync(join(ROOT, `docs/examples/${kind}.csv`)));

const server = useServer({
  companies: 6,
  env: { ROLEBOOK_TIME_ZONE: 'Europe/Oslo' },
  clients: [
    { clientId: 'designer', permissions: ['templates:write'] },
    { clientId: 'personnel', permissions: ['access:write'] },
    { clientId: 'reader', permissions: ['templates:read', 'access:read'] },
  ],
});

const imported = async (api, file, path = SPREADSHEETS) => (await api.ok('POST', path, file)).spreadsheetImport;

async function withRoles() {
  const api = server.emptyCompany();
  await imported(api, ROLES);
  await deployAll(api);
  return api;
}

it('previews roles, and then makes just those working copies', async () => {
  const api = server.emptyCompany();
  await api.createTemplate('buyer', {}, [await api.createDuty('Old')]);
  const position = await positionOf(api);

  const preview = await imported(api, ROLES, DRY);
  expect(await positionOf(api)).toBe(position);
  expect(preview).toMatchObject({
    kind: 'roles',
    rowCount: 6,
    counts: { rolesCreated: 2, rolesChanged: 1, dutiesCreated: 4, modulesCreated: 2 },
  });
  expect(preview.changes[0]).toMatchObject({ name: 'buyer', kind: 'changed', row: 2 });
  expect(preview.changes[0].differences.at(-1)).toMatchObject({
    fromNames: ['Old'],
    toNames: ['Place orders', 'See stock'],
  });

  expect(await imported(api, ROLES, `${SPREADSHEETS}?ifMark=${preview.mark}`)).toEqual({ ...preview, isDryRun: false });
  expect(await positionOf(api)).toBe(position + 9);
  expect(await api.all(TEMPLATES)).toHaveLength(3);
  expect(await api.all('/system/roles')).toEqual([]);
});

it('applies a preview of people after a change elsewhere, but not after one that alters its outcome', async () => {
  const api = await withRoles();
  const file = workbookOf({
    Staff: sheetOf([
      ['Username', 'Name', 'Role', 'Valid to'],
      ['ann', 'Example', 'Buyer', `<c s="${DATE}"><v>73050</v></c>`],
    ]),
  });
  const preview = await imported(api, file, DRY);
  expect(preview).toMatchObject({
    sheet: 'Staff',
    assignments: [{ row: 2, validFrom: null, validTo: '2099-12-31T23:00:00.000Z' }],
  });

  await api.createTemplate('Unrelated');
  expect(await imported(api, file, `${SPREADSHEETS}?ifMark=${preview.mark}`)).toEqual({ ...preview, isDryRun: false });
  expect(await can(api, 'ann', 'order:create')).toBe(true);

  const raise = 'Username,Level\nann,300';
  const { mark, users } = await imported(api, raise, DRY);
  expect(users[0].differences).toEqual([{ field: 'userLevel', from: 200, to: 300 }]);
  await api.ok('PUT', `${USERS}/1000000`, { userLevel: 500 });
  expectRefusal(await api.post(`${SPREADSHEETS}?ifMark=${mark}`, raise), 409, 900410);
});

it('writes nothing of a file with faults, and lists them by row in the language asked for', async () => {
  const api = await withRoles();
  const position = await positionOf(api);
  const file = [
    'Username,Name,Role',
    'ann,Example,Buyer',
    'bo,Sample,Purchasing manager',
    ...times(30, (n) => `u${n},Sample,None`),
  ];

  const reply = await api.post(`${SPREADSHEETS}?$lang=nob`, file.join('\n'));
  expectRefusal(reply, 400, 900425, ': 31');
  expect(reply.body.innerErrors).toHaveLength(21);
  expect(reply.body.innerErrors[0]).toMatchObject({
    row: 3,
    translatedMessage: expect.stringMatching(/^Rad 3: Bruker bo med/),
  });
  expect(await positionOf(api)).toBe(position);
});

it.each([
  ['dry-run=true', 900011],
  ['dryRun', 900603],
  ['ifMark=', 900603],
  ['dateOrder=dmy', 900407],
])('refuses ?%s rather than import', async (query, id) =>
  expectRefusal(await server.api.post(`${SPREADSHEETS}?${query}`, ROLES), 400, id),
);

it('needs the permission of the kind, and lists nothing for a client that may not read it', async () => {
  const { company } = await withRoles();
  const [designer, personnel, reader] = await Promise.all(
    ['designer', 'personnel', 'reader'].map(async (id) => (await server.as(id)).in(company)),
  );
  expectRefusal(await designer.post(DRY, PEOPLE), 403, 900022, 'access:write');
  expectRefusal(await personnel.post(DRY, ROLES), 403, 900022, 'templates:write');
  expectRefusal(await reader.post(DRY, 'unread'), 403, 900022);

  const people = await imported(personnel, PEOPLE);
  expect(people).toMatchObject({ counts: { usersCreated: 3, assignmentsAdded: 3 }, users: [], assignments: [] });
  expect(people.noListsBecause).toContain('access:read');
  expect(await imported(designer, 'Role,Duty\nBuyer,')).toMatchObject({ counts: { rolesChanged: 1 }, changes: [] });
});

it('takes a small file that unpacks to much, once for each idempotency key, and bounds its lists', async () => {
  const api = server.emptyCompany();
  const file = workbookOf({ One: sheetOf([['Role'], ...times(1100, (n) => [`R${n}`])], ' '.repeat(1_000_000)) });
  const key = { 'idempotency-key': 'once' };
  expect(file.length).toBeLessThan(32 * 1024);

  const first = (await api.post(SPREADSHEETS, file, key)).body.spreadsheetImport;
  expect([first.counts.rolesCreated, first.changes.length]).toEqual([1100, 1000]);
  await api.ok('DELETE', `${TEMPLATES}/100000`);
  expect((await api.post(SPREADSHEETS, file, key)).body.spreadsheetImport).toMatchObject({
    counts: first.counts,
    mark: null,
  });
  expect((await api.post(SPREADSHEETS, ROLES, key)).status).toBe(422);
  expect(await positionOf(api)).toBe(1101);
}, 60_000);

describe('rolebook import', () => {
  const rolebook = (...args: string[]) => runCli(['import', ...args], server.instance.clientEnv);

  it('runs the examples of docs/spreadsheets.md', async () => {
    const stdout = await paste(blocks('spreadsheets.md', 'sh'), server.instance.clientEnv, { folder: ROOT });
    expect(stdout).toContain('Imported: 3 users created, 3 assignments added.');
  }, 60_000);

  it('tells a spreadsheet by its content, and names the flag that settles a doubt', async () => {
    const file = fileWith(Buffer.from('Role\nLønn', 'latin1'));
    expect(await rolebook(file)).toMatchObject({ code: 1, stderr: expect.stringContaining('give --encoding') });
    const { stdout } = await rolebook(file, '--encoding', 'latin1', '--dry-run', '--json');
    expect(JSON.parse(stdout).spreadsheetImport.changes[0].name).toBe('Lønn');
  });

  it.each([
    ['Role\nBuyer', '--keep-newer'],
    ['{}', '--date-order=dmy'],
  ])('refuses %j with %s', async (content, flag) => {
    const stderr = expect.stringContaining(`no use for ${flag.split('=')[0]}.`);
    expect(await rolebook(fileWith(content), flag)).toMatchObject({ code: 1, stderr });
  });
});

it('refuses a date that is merged across both columns, and reads back the text that an export guarded', async () => {
  const api = await withRoles();
  const rows = [
    ['Username', 'Name', 'Role', 'Valid from', 'Valid to'],
    ['ann', 'Example', 'Buyer', '2099-01-01'],
  ];
  const merged = workbookOf({ One: sheetOf(rows, '<mergeCells><mergeCell ref="D2:E2"/></mergeCells>') });
  expect((await api.post(SPREADSHEETS, merged)).body.innerErrors).toMatchObject([
    { row: 2, errorMessage: { errorMessageId: 900442 } },
  ]);

  await api.createTemplate('=Lister', { description: 'Does:\n- this, and;-that' });
  const { text } = await api.get(`${TEMPLATES}?$format=csv&$select=Name,Description`);
  expect(text).toContain("'- this");
  expect((await imported(api, text.replace(/name/i, 'Role'), DRY)).changes).toEqual([]);
});
