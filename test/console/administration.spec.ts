import {
  assign,
  ASSIGNMENTS,
  can,
  createRole,
  createUser,
  DEACTIVATE,
  deployAll,
  PUT_ON_LEAVE,
  run,
  setConflicts,
  VIOLATIONS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { secretOf, TEMPLATES, useServer } from '../support/server.js';
import { Visitor, type Shown } from './visitor.js';

const server = useServer({
  companies: 18,
  clients: [
    { clientId: 'ann' },
    { clientId: 'reader', permissions: ['templates:read', 'repository:read'] },
    { clientId: 'auditor', permissions: ['templates:read', 'repository:read', 'access:read'] },
  ],
  env: { ROLEBOOK_TIME_ZONE: 'Pacific/Auckland', ROLEBOOK_APPROVAL_COMPANIES: 'PROD' },
});

let admin: Visitor;
let api: Api;
const signedIn = (clientId: string) => new Visitor(server.instance.url).signIn(clientId, secretOf(clientId));
const open = (path: string, visitor = admin) =>
  visitor.get(`${path}${path.includes('?') ? '&' : '?'}$db=${api.company}`);
const followed = async (reply: Shown | Promise<Shown>) => {
  const { status, location, text } = await reply;
  if (status !== 303) throw new Error(`${status}: ${text}`);
  return admin.get(location!);
};

beforeAll(async () => void (admin = await new Visitor(server.instance.url).signIn()));
beforeEach(() => void (api = server.emptyCompany()));

/** Cid holds the role Buyer. Its duty conflicts with that of Payer. */
async function buyerAndPayer() {
  const [buyer, payer] = [
    await createRole(api, 'Buyer', ['order:create']),
    await createRole(api, 'Payer', ['invoice:pay']),
  ];
  await setConflicts(api, payer.dutyId, [buyer.dutyId]);
  await deployAll(api);
  const userId = await createUser(api, 'cid');
  const { userAssignmentId } = await assign(api, userId, buyer.roleId);
  return { buyer, payer, userId, userAssignmentId, user: `/system/users/${userId}` };
}

describe("a user's page", () => {
  it("assigns for days of the service's zone, shows what that allows on any day, and ends it", async () => {
    await createRole(api, 'Buyer', ['order:create']);
    const user = `/system/users/${await createUser(api, 'cid')}`;
    const dates = { validFrom: '2098-01-01', validTo: '2098-01-31' };
    const page = await followed((await open(user)).submit('/assign?', { role: 'buyer', ...dates }));

    expect(await api.all(ASSIGNMENTS)).toMatchObject([
      { validFrom: '2097-12-31T11:00:00.000Z', validTo: '2098-01-31T11:00:00.000Z' },
    ]);
    expect(page.rows).toEqual(['Buyer 2098-01-01 2098-01-31 Not begun Change']);
    const grantsOn = async (day: string) => (await open(`${user}?day=${day}`)).rows.slice(1);
    expect([await grantsOn('2097-12-31'), await grantsOn('2098-01-31'), await grantsOn('2098-02-01')]).toEqual([
      [],
      ['order:create Buyer Buyer 2098-01-31'],
      [],
    ]);
    expect((await open(`${user}?time=12:00`)).status).toBe(400);

    expect((await followed(page.submit('/end'))).rows).toEqual([]);
    expect((await open(`${user}?show=ended`)).rows).toEqual([expect.stringMatching(/^Buyer .* Ended$/)]);
  });

  it('says when a role is unknown or already held, and takes an exception only after the conflict', async () => {
    const { user } = await buyerAndPayer();
    const page = await open(user);
    expect((await page.submit('/assign?', { role: 'Buy*' })).faultsBeside('role')).toEqual([
      'role Buy* does not exist',
    ]);
    expect((await page.submit('/assign?', { role: 'Buyer', validTo: '2098-01-01' })).status).toBe(409);
    expect((await followed(page.submit('/assign?', { role: 'Buyer' }))).text).toContain('nothing was changed');

    const refused = await page.submit('/assign?', { role: 'Payer' });
    expect([
      refused.status,
      ...[page, refused].map((one) => one.form('/assign?').fields.has('exceptionReason')),
    ]).toEqual([409, false, true]);
    expect(
      (await refused.submit('/assign?', { exceptionReason: 'For other dates', validTo: '2098-01-01' })).status,
    ).toBe(409);
    expect((await followed(refused.submit('/assign?', { exceptionReason: 'Holiday cover' }))).text).toContain(
      'See 1 violation',
    );
    expect((await open(VIOLATIONS)).rows).toEqual(['cid Buyer through Buyer Payer through Payer Holiday cover']);
    expect((await open(`${VIOLATIONS}?show=unaccepted`)).rows).toEqual([]);
  });

  it('stops an old page where someone has changed the same field, and then keeps both their other changes', async () => {
    const { buyer, userId, userAssignmentId, user } = await buyerAndPayer();
    const assignment = `/system/roles/${buyer.roleId}/user-assignments/${userAssignmentId}`;
    const userForm = await open(`/console/users/${userId}/edit`);
    const datesForm = await open((await open(user)).link('Change')!.split('?')[0]);
    await api.ok('PUT', assignment, { validTo: '2098-01-01' });
    await api.ok('PUT', user, { userLevel: 100, name: 'Theirs' });

    const late = await datesForm.submit('/edit', { validTo: '2099-01-01' });
    expect([late.status, late.faultsBeside('validTo')]).toEqual([412, ['Someone else has just saved: 2098-01-01']]);

    const stale = await userForm.submit('/edit', { userLevel: '300', firstName: 'Mine' });
    expect([stale.status, stale.faultsBeside('userLevel')]).toEqual([
      412,
      ['Someone else has just saved: Portal user (100)'],
    ]);
    expect(stale.form('/edit').fields.get('name')).toBe('Theirs');
    await followed(stale.submit('/edit', { userLevel: '200' }));
    expect((await api.ok('GET', user)).user).toMatchObject({ userLevel: 200, name: 'Theirs', firstName: 'Mine' });
  });

  it('lets an old page deactivate a user, but not undo a deactivation', async () => {
    const { user } = await buyerAndPayer();
    await run(api, user, PUT_ON_LEAVE);
    const page = await open(user);
    await api.ok('PUT', user, { name: 'Renamed' });
    await followed(page.submit('/status', { apiOperationId: `${DEACTIVATE}`, etag: undefined }));
    expect(page.html.match(/name="etag"/g)).toHaveLength(1);
    expect((await page.submit('/status')).status).toBe(412);
    expect((await api.ok('GET', user)).user.status).toBe(9);
  });

  it('saves only what was changed, so that an old page gives back neither a level nor time', async () => {
    const { buyer, userId, userAssignmentId, user } = await buyerAndPayer();
    const assignment = `/system/roles/${buyer.roleId}/user-assignments/${userAssignmentId}`;
    const forms = [
      await open(`/console/users/${userId}/edit`),
      await open((await open(user)).link('Change')!.split('?')[0]),
    ];
    await api.ok('PUT', user, { user: { userLevel: 100 } });
    await api.ok('PUT', assignment, { userAssignment: { validTo: '2098-01-01T00:30:00Z' } });

    const mistyped = await forms[0].submit('/edit', { email: 'none' });
    expect(mistyped.faultsBeside('email')).toHaveLength(1);
    await followed(mistyped.submit('/edit', { email: 'cid@example.com' }));
    await followed(forms[1].submit('/edit', { comment: 'Noted' }));

    expect((await api.ok('GET', user)).user).toMatchObject({
      userLevel: 100,
      authentication: { username: 'cid', oneTimePassword: { email: 'cid@example.com' } },
    });
    expect((await api.ok('GET', assignment)).userAssignment).toMatchObject({
      validTo: '2098-01-01T00:30:00.000Z',
      comment: 'Noted',
    });
    expect((await open(`${ASSIGNMENTS}?show=suspended`)).rows).toEqual([
      expect.stringContaining('2098-01-01 13:30 User level too low'),
    ]);
  });

  it('puts the user on leave', async () => {
    const { user } = await buyerAndPayer();
    expect((await followed((await open(user)).submit('/status'))).rows).toEqual([
      expect.stringContaining('User on leave'),
    ]);
    expect(await can(api, 'cid', 'order:create')).toBe(false);
  });
});

describe('a role', () => {
  it('shows what is in force and who holds it, also once it is deleted', async () => {
    const { buyer } = await buyerAndPayer();
    const path = `/system/roles/${buyer.roleId}`;
    await createUser(api, 'dee');
    await api.edit(buyer.roleId, { name: 'Draft name' });
    const page = await followed((await open(path)).submit(`${buyer.roleId}/assign?`, { username: 'dee' }));
    expect([page.names, page.text.includes('Draft name')]).toEqual([['cid', 'dee'], false]);

    await api.delete(`${TEMPLATES}/${buyer.roleId}`);
    await deployAll(api);
    expect((await open(path)).rows).toEqual(Array(2).fill(expect.stringContaining('Role not in force')));
    expect((await open('/system/roles/1')).status).toBe(404);
  });

  it('marks the duties that it cannot hold, whichever side names a conflict', async () => {
    const { buyer, payer } = await buyerAndPayer();
    await api.createDuty('Close the books', 500);
    const ticksOf = async ({ roleId }) => (await open(`/console/role-templates/${roleId}/duties`)).text;
    expect(await ticksOf(buyer)).toContain(
      'Close the books Needs the level Administrator (500) Payer Not together with Buyer. Untick',
    );
    expect(await ticksOf(payer)).toContain('Buyer Not together with Payer. Untick');
  });

  it("keeps a colleague's change of duties when a stale page is sent again", async () => {
    const [kept, mine, theirs, droppedByMe, droppedByThem] = await Promise.all(
      [...'ABCDE'].map((name) => api.createDuty(name)),
    );
    const id = await api.createTemplate('Shared', {}, [kept, droppedByMe, droppedByThem]);
    const page = await open(`/console/role-templates/${id}/duties`);
    await api.edit(id, { dutyIds: [kept, droppedByMe, theirs] });

    const stale = await page.submit('/duties', { dutyIds: [kept, mine, droppedByThem].map(String) });
    expect(stale.status).toBe(412);
    expect((await followed(stale.submit('/duties'))).names).toEqual(['A', 'B', 'C']);
  });

  it('is copied, and compared with another role or company by names', async () => {
    const { buyer, payer } = await buyerAndPayer();
    const copy = await followed(
      (await open(`/console/role-templates/${buyer.roleId}/copy`)).submit('/copy', { name: 'Second' }),
    );
    expect([copy.text.includes('Second'), copy.names]).toEqual([true, ['Buyer']]);

    const compared = async (query: string) =>
      (await open(`/console/role-templates/${buyer.roleId}/compare?${query}`)).text;
    expect(await compared(`in=${api.company}&with=Second`)).toContain('No difference');
    expect(await compared(`in=${api.company}&with=Second&stage=deployed`)).toContain(
      'has no role in force named Second',
    );
    await api.edit(payer.roleId, { requiredUserLevel: 300 });
    expect(await compared(`in=${api.company}&with=Payer`)).toMatch(
      /User \(200\) Partner \(300\) Duties Buyer Payer Permissions order:create invoice:pay/,
    );

    const other = server.emptyCompany();
    await other.createDuty('Shifts the ids');
    await createRole(other, 'Buyer', ['order:create', 'order:approve']);
    expect(await compared(`in=${other.company}`)).toMatch(/Permissions None order:approve In both.*Duties Buyer/);
  });
});

it("edits a duty's permissions and conflicts, and shows the templates that hold it", async () => {
  const { buyer } = await buyerAndPayer();
  const [path, other] = [`/system/duties/${buyer.dutyId}`, await api.createDuty('Receive')];
  const page = await open(path);
  expect((await page.submit('/edit', { permissions: 'x'.repeat(201) })).faultsBeside('permissions')).toHaveLength(1);
  await followed(page.submit('/edit', { permissions: 'b:b\r\n\r\n a:a \r\n' }));
  const saved = await followed(
    (await admin.get(page.link('Choose conflicts')!)).submit('/conflicts', { dutyIds: `${other}` }),
  );

  expect((await api.ok('GET', path)).duty).toMatchObject({ permissions: ['a:a', 'b:b'], conflictsWith: [other] });
  expect([saved.text.includes('Choose conflicts Receive Payer'), saved.names]).toEqual([true, ['Buyer']]);
});

it('deploys with force only the violations that its page has shown', async () => {
  const [first, second] = [await createRole(api, 'Buyer', []), await createRole(api, 'Payer', [])];
  const holdBoth = async (username: string) => {
    const userId = await createUser(api, username);
    for (const { roleId } of [first, second]) await assign(api, userId, roleId);
  };
  await holdBoth('cid');
  await setConflicts(api, first.dutyId, [second.dutyId]);
  const page = await open(`/console/commits/${await api.commit()}/deployment`);
  const accepting = ({ html }: Shown) => ({ acceptedViolations: /"acceptedViolations" value="([^"]+)/.exec(html)![1] });

  expect((await page.submit('/deployment')).status).toBe(409);
  await holdBoth('dee');
  const stale = await page.submit('/deployment', accepting(page));
  expect([stale.status, await api.all(VIOLATIONS)]).toEqual([412, []]);
  await followed(stale.submit('/deployment', accepting(stale)));
  expect(await api.all(VIOLATIONS)).toHaveLength(2);
});

it('finds changes in the audit by day, author, person and any name that a deleted object had', async () => {
  const ann = (await server.as('ann')).in(api.company!);
  const id = await api.createTemplate('Old name');
  await ann.edit(id, { name: 'New name' });
  await ann.delete(`${TEMPLATES}/${id}`);
  await createUser(api, 'cid');
  const found = async (query: string, visitor = admin) =>
    (await open(`/system/history?${query}`, visitor)).rows.map((row) => row.slice(17));
  const all = await found('');
  const day = (await open('/system/history')).rows[0].slice(0, 10);

  expect(all.map((row) => row.replace(/^\S+ /, ''))).toEqual([
    'created the user cid',
    'deleted the template New name',
    'edited the template New name',
    'created the template Old name',
  ]);
  expect([await found('search=old'), await found('by=100001'), await found('who=CID')]).toEqual([
    all.slice(2),
    all.slice(1, 3),
    all.slice(0, 1),
  ]);
  expect([
    (await found(`from=${day}&to=${day}`))[0],
    await found('to=2020-01-01'),
    await found('from=2098-01-01'),
  ]).toEqual([all[0], [], []]);
  expect(await found('', await signedIn('reader'))).toEqual(all.slice(1));
  expect((await open('/system/history?from=soon')).status).toBe(400);
});

describe('an upload', () => {
  const file = (content: string | Buffer) => new File([content], 'sheet.csv');

  it('asks for what it cannot tell, keeps the file meanwhile, and changes nothing before the preview is accepted', async () => {
    await createRole(api, 'Buyer', []);
    const sheet = file('Username;Name;Role;Valid to\ncid;Example;Buyer;01/02/2098\n');
    const unclear = await (await open('/console/upload')).upload('/upload', { file: sheet });
    expect([unclear.status, unclear.text]).toEqual([400, expect.stringContaining('Day and month')]);

    const preview = await unclear.upload('/upload', { dateOrder: 'dmy' });
    expect([preview.rows, await api.all('/system/users')]).toEqual([['cid Buyer At once 2098-02-01 2'], []]);
    await followed(preview.upload('/apply'));
    expect(await api.all(ASSIGNMENTS)).toMatchObject([{ validTo: '2098-02-01T11:00:00.000Z' }]);
  });

  it('is refused when the preview is out of date, the file is missing or the form is forged', async () => {
    const form = await open('/console/upload');
    const preview = await form.upload('/upload', { file: file('Role,Level\nBuyer,Partner\n') });
    const id = await api.createTemplate('Buyer');
    const stale = await preview.upload('/apply');
    expect([stale.status, (await api.template(id)).requiredUserLevel]).toEqual([409, 200]);
    await followed(stale.upload('/apply'));
    expect((await api.template(id)).requiredUserLevel).toBe(300);

    expect((await form.upload('/upload')).text).toContain('A file is required');
    expect((await form.upload('/upload', { file: file('Role\nA\n'), formToken: 'guess' })).status).toBe(403);
    const broken = await admin.send('POST', '/console/upload', 'x', {
      'content-type': 'multipart/form-data; boundary=y',
    });
    expect(broken.status).toBe(403);
  });
});

it('shows on the start page what waits in each company, and whose turn an approval is', async () => {
  const { buyer, userId } = await buyerAndPayer();
  const soon = new Date(Date.now() + 86_400_000).toISOString();
  await assign(api, await createUser(api, 'dee'), buyer.roleId, { validTo: soon });
  await api.ok('PUT', `/system/users/${userId}`, { user: { userLevel: 100 } });
  await api.createDuty('Draft');
  await server.api.in('PROD').createTemplate('Awaited');
  await server.api.in('PROD').commit();

  const start = async (visitor: Visitor) => (await visitor.get('/console/start')).text;
  const waiting = `${api.company} 1 change to review and commit Review changes`;
  expect(await start(admin)).toContain(
    `${waiting} 1 assignment ends within 30 days See which end 1 assignment is not in force`,
  );
  expect(await start(admin)).toContain("PROD Commit 1 waits for someone else's approval");
  expect(await start(await signedIn('ann'))).toContain('PROD Commit 1 waits for your approval');
  expect(await start(await signedIn('reader'))).not.toMatch(/assignment|violation|your approval/);
});

it('shows people only with access:read, and their forms only with access:write', async () => {
  const { buyer, user } = await buyerAndPayer();
  const [reader, auditor] = [await signedIn('reader'), await signedIn('auditor')];
  for (const path of ['/system/users', user, ASSIGNMENTS, '/system/grants', `/system/roles/${buyer.roleId}`]) {
    const [hidden, shown] = [await open(path, reader), await open(path, auditor)];
    expect([path, /\bcid\b/.test(hidden.html), /\bcid\b/.test(shown.html)]).toEqual([path, false, true]);
    expect(shown.addresses.filter((address) => /^\/console\/(users|roles|upload)/.test(address))).toEqual([]);
  }
});
