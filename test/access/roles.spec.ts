import { exported, inFormat1, shipper } from '../repository/shipping.js';
import {
  assign,
  can,
  COPY,
  createRole,
  createUser,
  deployAll,
  END,
  instancesOf,
  ROLES,
  run,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { expectRefusal, htmlText, namesOf, positionOf, queryOf } from '../support/replies.js';
import { DUTIES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const server = useServer({ companies: 24 });
const ship = shipper(() => server.instance);

const privileges = async (api: Api, dutyId: number) =>
  (await api.all(`${DUTIES}/${dutyId}/privileges`)).map(({ permission }) => permission.name);
const found = async (api: Api, path: string, $filter: string) => namesOf(await api.all(path + queryOf({ $filter })));
const importing = (api: Api, bundle: object, options = {}) => api.post(`${REPOSITORY}/imports`, { bundle, ...options });

describe('a role', () => {
  it('is its template as deployed, and shows no draft and no commit that waits', async () => {
    const api = server.emptyCompany();
    const { roleId, dutyId } = await createRole(api, 'Buyer', ['order:place']);
    const shown = async () => [
      await api.all(ROLES),
      await api.ok('GET', `${ROLES}/${roleId}`),
      await api.all(`${ROLES}/${roleId}/duties`),
      await privileges(api, dutyId),
    ];
    const before = await shown();
    expect(before).toMatchObject([
      [{ roleId, name: 'Buyer' }],
      { role: { roleId, status: 4, name: 'Buyer', description: null, type: 1, requiredUserLevel: 200 } },
      [{ dutyId, name: 'Buyer', permissions: ['order:place'] }],
      ['order:place'],
    ]);

    const draft = await api.createTemplate('Draft');
    await api.ok('PUT', `${DUTIES}/${dutyId}`, { name: 'Pay', permissions: ['invoice:pay'] });
    await api.edit(roleId, { name: 'Payer', dutyIds: [dutyId, await api.createDuty('New')] });
    expect(await shown()).toEqual(before);
    const commitId = await api.commit();
    expect(await shown()).toEqual(before);
    for (const below of ['', '/duties', '/user-assignments'])
      expectRefusal(await api.get(`${ROLES}/${draft}${below}`), 404, 900170);

    await api.ok('POST', `${REPOSITORY}/deployments`, { commitId });
    expect([namesOf(await api.all(ROLES)), await privileges(api, dutyId)]).toEqual([
      ['Payer', 'Draft'],
      ['invoice:pay'],
    ]);
  });

  it.each([
    'POST ',
    'PUT /100000',
    'PATCH /100000',
    'DELETE /100000',
    'POST /100000/duties',
    'DELETE /100000/duties/1',
    `POST ${instancesOf('/100000', COPY)}`,
  ])('points to the templates on %s', async (request) => {
    const [method, path] = request.split(' ');
    const reply = await server.api.send(method, ROLES + path, { name: 'Buyer' });
    expectRefusal(reply, 405, 900017, '/system/role-templates');
    expect(reply.headers.get('allow')).toBe('GET, HEAD');
  });

  it('is found by a duty that it holds as deployed, and its template by one in the working copy', async () => {
    const api = server.emptyCompany();
    const [order, pay] = [await api.createDuty('Order'), await api.createDuty('Pay')];
    const buyer = await api.createTemplate('Buyer', { dutyIds: [order] });
    await api.createTemplate('Owner', { dutyIds: [order, pay] });
    await api.createTemplate('Guest');
    await deployAll(api);
    await api.edit(buyer, { dutyIds: [pay] });

    expect(await found(api, TEMPLATES, `DutyId eq ${pay}`)).toEqual(['Buyer', 'Owner']);
    for (const [filter, names] of Object.entries({
      [`DutyId eq ${pay}`]: ['Owner'],
      [`DutyId ne ${pay}`]: ['Buyer', 'Guest'],
      [`DutyId eq ${order} and DutyId eq ${pay}`]: ['Owner'],
      [`DutyId in (${order}, 5)`]: ['Buyer', 'Owner'],
      'DutyId eq null': ['Guest'],
      'DutyId ne null': ['Buyer', 'Owner'],
    })) {
      expect([filter, await found(api, ROLES, filter)]).toEqual([filter, names]);
    }
    expectRefusal(await api.get(`${ROLES}?$orderby=DutyId`), 400, 900005);
    expectRefusal(await api.get(`${ROLES}?$filter=Type eq DutyId`), 400, 900064);
    await api.ok('GET', `${ROLES}?$orderby=Status,Name desc`);
  });
});

describe("a duty's permissions", () => {
  it('are a set of trimmed texts, compared exactly', async () => {
    const api = server.emptyCompany();
    const permissions = [' b:read ', 'b:read', 'B:read', 'é:x', 'e\u0301:x', 'a <b> "c"'];
    const { duty } = await api.ok('POST', DUTIES, { name: 'Read', permissions });
    expect(duty.permissions).toEqual(['B:read', 'a <b> "c"', 'b:read', 'e\u0301:x', 'é:x']);

    const [path, position] = [`${DUTIES}/${duty.dutyId}`, await positionOf(api)];
    await api.ok('PUT', path, { permissions: permissions.toReversed() });
    await api.ok('PUT', path, (await api.get(`${path}?$format=xml`)).text);
    expect(await positionOf(api)).toBe(position);
  });

  it('are refused, and nothing written, past their limits', async () => {
    const api = server.emptyCompany();
    const path = `${DUTIES}/${await api.createDuty('Read')}`;
    const ofBytes = (count: number) => times(count, (index) => `${index}`.padStart(4, '0') + 'ø'.repeat(62));

    expectRefusal(await api.put(path, { permissions: ['a:b', ' '] }), 400, 900100, 'permissions[1]');
    expectRefusal(await api.put(path, { permissions: ['x'.repeat(201)] }), 400, 900101);
    expectRefusal(await api.put(path, { permissions: ['a\0b'] }), 400, 900102);
    expectRefusal(await api.put(path, { permissions: 'a:b' }), 400, 900053);
    expectRefusal(await api.put(path, { permissions: [1] }), 400, 900049);
    expectRefusal(await api.put(path, { permissions: [...ofBytes(1024), 'x'] }), 400, 900127, '131072');
    expect(await positionOf(api)).toBe(1);
    expect((await api.ok('PUT', path, { permissions: ofBytes(1024) })).duty.permissions).toHaveLength(1024);
  });

  it('are shown in a review', async () => {
    const api = server.emptyCompany();
    const { dutyId } = await createRole(api, 'Buyer', ['order:place', 'order:read']);
    await api.ok('PUT', `${DUTIES}/${dutyId}`, { permissions: ['order:<approve>', 'order:read'] });

    const { body, position: reviewedAt } = await api.get(`${REPOSITORY}/changes`);
    expect(body.changes[0].differences).toEqual([
      { field: 'permissions', from: ['order:place', 'order:read'], to: ['order:<approve>', 'order:read'] },
    ]);
    expect(htmlText((await api.get(`${REPOSITORY}/changes?$format=html`)).text)).toContain(
      'Permissionsorder:place1 permission unchangedorder:<approve>1 permission unchanged',
    );
    await api.ok('POST', `${REPOSITORY}/commits`, { message: 'Seen', reviewedAt });
  });

  it('are promoted, down to the removal of the last, and come back with a revert', async () => {
    const [dev, prod] = [server.emptyCompany(), server.emptyCompany()];
    const { roleId, dutyId } = await createRole(dev, 'Buyer', ['order:place']);
    await ship(dev, prod);
    await assign(prod, await createUser(prod, 'ann'), roleId);
    expect([await can(prod, 'ann', 'order:place'), await can(dev, 'ann', 'order:place')]).toEqual([true, false]);

    await dev.ok('PUT', `${DUTIES}/${dutyId}`, { permissions: [] });
    const commitId = await dev.commit();
    await ship(dev, prod);
    expect(await can(prod, 'ann', 'order:place')).toBe(false);

    await dev.ok('POST', `${REPOSITORY}/commits/${commitId}/revert`);
    await ship(dev, prod);
    expect(await can(prod, 'ann', 'order:place')).toBe(true);
  });

  it('cannot come in a bundle of format 1', async () => {
    const api = server.emptyCompany();
    await createRole(api, 'Buyer', ['order:place']);
    const bundle = {
      formatVersion: 1,
      duties: [{ name: 'Buyer' }],
      roleTemplates: [{ name: 'Guest', duties: ['Buyer'] }],
    };

    const carrying = await importing(api, { ...bundle, duties: [{ name: 'Pay', permissions: ['a:b'] }] });
    expect(carrying.body.innerErrors[0].message).toBe('permissions needs a bundle with formatVersion 2');
    const byName = await importing(api, bundle, { force: true });
    expect([byName.status, byName.body.innerErrors[0].errorMessage.errorMessageId]).toEqual([409, 900154]);
  });

  it('are not dropped by a hand-written entry that leaves them out', async () => {
    const api = server.emptyCompany();
    const bundleOf = (duty: object) => ({ formatVersion: 2, duties: [{ name: 'Pay', ...duty }], roleTemplates: [] });
    await importing(api, bundleOf({ permissions: ['invoice:pay'] }));
    expect((await importing(api, bundleOf({}))).body.innerErrors[0].message).toMatch(
      /leaves out fields.*: permissions/,
    );
  });

  it("are not put in force by an import that merely names the target's duty", async () => {
    const api = server.emptyCompany();
    const { dutyId } = await createRole(api, 'Buyer', ['order:place']);
    const naming = (name: string) => ({ formatVersion: 2, roleTemplates: [{ name: `Has ${name}`, duties: [name] }] });
    await api.ok('PUT', `${DUTIES}/${dutyId}`, { permissions: ['everything:do'] });
    await api.ok('POST', DUTIES, { name: 'Draft', permissions: ['everything:do'] });

    expect((await importing(api, naming('Buyer'))).status).toBe(201);
    expect(await privileges(api, dutyId)).toEqual(['order:place']);
    expect((await importing(api, naming('Draft'))).body.innerErrors[0].errorMessage.errorMessageId).toBe(900155);
  });

  it('reach a duty that came in format 1 without force, but never a namesake that another role holds', async () => {
    const [dev, prod] = [server.emptyCompany(), server.emptyCompany()];
    const [order, pay] = [await dev.createDuty('Order'), await dev.createDuty('Pay')];
    await dev.createTemplate('Buyer', { dutyIds: [order, pay] });
    await dev.commit();
    await importing(prod, inFormat1(await exported(dev)));
    await dev.ok('PUT', `${DUTIES}/${pay}`, { name: 'Pay out' });
    await dev.commit();
    await importing(prod, inFormat1(await exported(dev)));
    await prod.createTemplate('Local', { dutyIds: [pay] });
    await deployAll(prod);

    await dev.ok('PUT', `${DUTIES}/${order}`, { permissions: ['order:place'] });
    await dev.commit();
    await ship(dev, prod);
    expect(await privileges(prod, order)).toEqual(['order:place']);

    await dev.ok('POST', DUTIES, { name: 'Pay', permissions: ['everything:do'] });
    await dev.commit();
    expect((await ship(dev, prod, { dryRun: true })).conflicts).toMatchObject([{ errorMessageId: 900145 }]);
  });
});

describe('a draft in the target of an import', () => {
  const conflictsOf = async (api: Api, bundle: object) =>
    (await importing(api, bundle)).body.innerErrors?.map(({ errorMessage }) => errorMessage.errorMessageId);

  async function annAsClerk() {
    const api = server.emptyCompany();
    const [clerk, boss] = [
      await createRole(api, 'Clerk', ['file:read']),
      await createRole(api, 'Boss', ['file:delete']),
    ];
    await assign(api, await createUser(api, 'ann'), clerk.roleId);
    return { api, clerk, boss };
  }

  it('cannot make a name stand for another duty', async () => {
    const { api, clerk, boss } = await annAsClerk();
    const bundle = { formatVersion: 2, roleTemplates: ['Clerk', 'Boss'].map((name) => ({ name, duties: [name] })) };
    expect(await conflictsOf(api, bundle)).toBeUndefined();

    for (const [{ dutyId }, name] of [
      [clerk, 'Aside'],
      [boss, 'Clerk'],
      [clerk, 'Boss'],
    ] as const) {
      await api.ok('PUT', `${DUTIES}/${dutyId}`, { name });
    }
    expect(await conflictsOf(api, bundle)).toEqual([900157, 900157]);
  });

  it("cannot make an entry stand for another role, and so for that role's holders", async () => {
    const { api, clerk, boss } = await annAsClerk();
    await api.edit(clerk.roleId, { name: 'Owner', dutyIds: [boss.dutyId] });

    for (const key of [undefined, '01a2977e-8aa4-7296-8727-b597b47cb301']) {
      expect(
        await conflictsOf(api, { formatVersion: 2, roleTemplates: [{ key, name: 'Owner', duties: ['Boss'] }] }),
      ).toEqual([900157]);
    }
    expect(await can(api, 'ann', 'file:delete')).toBe(false);
  });

  it('cannot hide that a default would replace what is in force', async () => {
    const api = server.emptyCompany();
    const { roleId, dutyId } = await createRole(api, 'Boss', ['file:delete'], { requiredUserLevel: 400 });
    await api.edit(roleId, { requiredUserLevel: 200, dutyIds: [] });
    expect(await conflictsOf(api, { formatVersion: 2, roleTemplates: [{ name: 'Boss', duties: [] }] })).toEqual([
      900149,
    ]);

    await deployAll(api);
    await api.ok('DELETE', `${DUTIES}/${dutyId}`);
    expect(await conflictsOf(api, { formatVersion: 1, duties: [{ name: 'Boss' }], roleTemplates: [] })).toEqual([
      900154,
    ]);
  });
});

describe('a template', () => {
  it('is copied with its duties, once for an idempotency key', async () => {
    const api = server.emptyCompany();
    const { roleId, dutyId } = await createRole(api, 'Buyer', [], { description: 'Buys', requiredUserLevel: 300 });
    const path = instancesOf(`${TEMPLATES}/${roleId}`, COPY);
    const copy = () => api.post(path, { parameters: { name: 'Senior buyer' } }, { 'idempotency-key': 'once' });

    const { status, body } = await copy();
    const { objectId, objectLink } = body.operationInstance.objectReference;
    expect([status, body]).toEqual([200, (await copy()).body]);
    expect((await api.ok('GET', objectLink)).roleTemplate).toMatchObject({
      name: 'Senior buyer',
      description: 'Buys',
      requiredUserLevel: 300,
      status: 1,
    });
    expect(await api.all(`${TEMPLATES}/${objectId}/duties`)).toMatchObject([{ dutyId }]);

    expectRefusal(await api.post(path, { parameters: { name: 'buyer' } }), 400, 109048);
    expectRefusal(await api.post(path), 400, 109050);
    expectRefusal(await api.post(path, { name: 'Late' }, { 'if-match': '"1-stale"' }), 412, 900126);
    expectRefusal(await api.post(instancesOf(`${TEMPLATES}/${roleId}`, END)), 404, 900018, `${COPY}`);
    expect(await api.all(`${TEMPLATES}/${roleId}/api-operations`)).toEqual([{ apiOperationId: COPY, name: 'Copy' }]);
  });

  it('is found by the named filters', async () => {
    const api = server.emptyCompany();
    const [held, left] = [await createRole(api, 'Held', []), await createRole(api, 'Left', [])];
    const ann = await createUser(api, 'ann');
    await assign(api, ann, held.roleId, { validFrom: '2100-01-01' });
    await run(api, (await assign(api, ann, left.roleId)).userAssignmentLink.split('?')[0], END);
    await api.createTemplate('Pending');
    await api.commit();
    await api.createTemplate('Draft');

    for (const [filter, names] of Object.entries({
      Changed: ['Draft'],
      pendingdeployment: ['Pending'],
      Unassigned: ['Left', 'Pending', 'Draft'],
      'Unassigned eq false': ['Held'],
      "(Changed or PendingDeployment) and Name ne 'Draft' and Unassigned": ['Pending'],
    })) {
      expect([filter, await found(api, TEMPLATES, filter)]).toEqual([filter, names]);
    }
    const mistyped = await api.get(`${TEMPLATES}?$filter=Chnged`);
    expectRefusal(mistyped, 400, 900061);
    expect(mistyped.body.innerErrors[0].message).toMatch(/^Chnged .*: Changed, PendingDeployment, Unassigned$/);
  });
});
