import {
  assign,
  assignmentsOf,
  createRole,
  createUser,
  DEACTIVATE,
  deployAll,
  PUT_ON_LEAVE,
  run,
  USERS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { PRIVATE_TEXT, recordControl, recordEveryEvent } from '../support/every-event.js';
import { startOnDataOf } from '../support/fixtures.js';
import { expectRefusal, queryOf } from '../support/replies.js';
import { HISTORY, TEMPLATES, useServer } from '../support/server.js';

const found = (api: Api, $filter: string) => api.all(HISTORY + queryOf({ $filter }));
const told = async (api: Api, filter: string) => (await found(api, filter)).map(({ type, name }) => `${type} ${name}`);

describe('GET /system/history', () => {
  const server = useServer({
    companies: 3,
    env: { ROLEBOOK_APPROVAL_COMPANIES: 'C1' },
    clients: [
      { clientId: 'second', name: 'Second author' },
      { clientId: 'reviewer', permissions: ['repository:read'] },
      { clientId: 'personnel', permissions: ['access:read'] },
    ],
  });
  let controlled: Api;

  beforeAll(async () => {
    controlled = server.emptyCompany();
    await recordControl(controlled, (await server.as('second')).in('C1'));
    await recordEveryEvent(server.instance);
  });

  it.each(['DEV', 'PROD', 'C1'])('has every event of %s that changed something, with who and when', async (company) => {
    const api = server.api.in(company);
    const events = (await api.events()).filter(({ type }) => !/(Lineage|Tombstone)Recorded$/.test(type));

    expect((await api.all(HISTORY)).map(({ type, time, changedBy }) => [type, time, changedBy.userId])).toEqual(
      events.map(({ type, time, data }) => [type.split('.').at(-1), time, data.userId]),
    );
  });

  it("tells of an object what the object's own history does", async () => {
    const own = await server.api.all(`${TEMPLATES}/100000/history`);
    expect(own.length).toBeGreaterThan(4);
    expect(await found(server.api, "ObjectType eq 'roleTemplate' and ObjectId eq 100000")).toMatchObject(own);
  });

  it('finds a renamed and deleted object by each name that it had, and by author and time', async () => {
    const api = server.emptyCompany();
    const second = (await server.as('second')).in(api.company!);
    const id = await api.createTemplate('Buyer');
    await second.edit(id, { name: 'Innkjøper' });
    await api.edit(id, { description: 'Buys' });
    await second.ok('DELETE', `${TEMPLATES}/${id}`);

    expect(await told(api, "Name eq 'buyer' or FormerName eq 'buyer'")).toEqual([
      'RoleTemplateCreated Buyer',
      'RoleTemplateUpdated Innkjøper',
    ]);
    expect(await found(api, "Name eq 'INNKJØPER'")).toHaveLength(3);
    const [renamed, deleted] = await found(api, 'UserId eq 100001');
    expect([renamed, deleted]).toMatchObject([
      { changedBy: { name: 'Second author' }, differences: [{ field: 'name', from: 'Buyer', to: 'Innkjøper' }] },
      { type: 'RoleTemplateDeleted', objectType: 'roleTemplate', objectId: id },
    ]);
    expect(await found(api, `Time ge '${deleted.time}'`)).toContainEqual(deleted);
    expect(await found(api, `Time gt '${deleted.time}'`)).toEqual([]);
  });

  it('tells what happened to one person, also with a role that is gone', async () => {
    const api = server.emptyCompany();
    const { roleId } = await createRole(api, 'Buyer', ['order:place']);
    const [ann, bob] = [await createUser(api, 'ann'), await createUser(api, 'bob')];
    const { userAssignmentId } = await assign(api, ann, roleId, { comment: 'New' });
    await assign(api, bob, roleId);
    await api.ok('PUT', `${assignmentsOf(roleId)}/${userAssignmentId}`, { validTo: '2099-12-31' });
    await api.ok('PUT', `${USERS}/${ann}`, { authentication: { username: 'anne' } });
    await run(api, `${USERS}/${ann}`, PUT_ON_LEAVE);
    await api.ok('DELETE', `${TEMPLATES}/${roleId}`);
    await deployAll(api);
    await run(api, `${USERS}/${ann}`, DEACTIVATE);

    const entries = await found(api, `SubjectUserId eq ${ann}`);
    const ofRole = { objectType: 'userAssignment', objectId: userAssignmentId, name: 'Buyer', roleId };
    expect(entries.slice(0, 5)).toMatchObject([
      { type: 'UserCreated', objectType: 'user', name: 'ann', subject: { userId: ann, username: 'anne' } },
      { ...ofRole, differences: [{ field: 'validFrom' }, { field: 'comment', from: null, to: 'New' }] },
      { ...ofRole, differences: [{ field: 'validTo', from: null, to: '2100-01-01T00:00:00.000Z' }] },
      { name: 'anne', differences: [{ field: 'username', from: 'ann', to: 'anne' }] },
      { differences: [{ field: 'status', from: 4, to: 7, fromNames: ['Active'], toNames: ['On leave'] }] },
    ]);
    expect(entries.filter(({ type }) => type === 'AssignmentEnded')).toMatchObject([
      { ...ofRole, reason: 'deactivation' },
    ]);
    expect(await found(api, "SubjectUsername eq 'Anne'")).toEqual(entries);
    expect(await told(api, "FormerName eq 'ann'")).toEqual(['UserUpdated anne']);
  });

  it('tells of imports, approvals and forced violations', async () => {
    const facts = async (filter: string) =>
      (await found(controlled, filter)).map(({ differences }) =>
        Object.fromEntries(differences.map(({ field, to }) => [field, to])),
      );

    expect(await facts("Type eq 'CommitApproved' and CommitId eq 1")).toEqual([{ comment: 'A private comment' }]);
    expect(await facts("ObjectType eq 'import'")).toMatchObject([
      { stage: 'committed', awaitedCommitId: 1 },
      { stage: 'deployed' },
      { stage: 'committed', awaitedCommitId: 2 },
      { stage: 'deployed', createsViolations: true },
    ]);
    expect(await told(server.api, "ObjectType eq 'commit' and ObjectId eq 2")).toEqual([
      'CommitRecorded Drop the temporary role',
      'DeploymentRecorded Drop the temporary role',
    ]);
    expect(await told(server.api.in('PROD'), "ObjectType eq 'import'")).toContain('BundleImported DEV');
  });

  it('pages in the order of any field, and the client reads it all', async () => {
    const all = await server.api.all(HISTORY);
    expect((await server.instance.client('DEV').companyHistory()).items).toMatchObject(
      all.map(({ sequence }) => ({ sequence })),
    );

    for (const field of 'Time,Name,FormerName,SubjectUserId,SubjectUsername,CommitId,Reason,ObjectType'.split(',')) {
      const sequences = (await server.api.all(`${HISTORY}?$orderby=${field} desc`, 9)).map(({ sequence }) => sequence);
      expect([field, sequences.sort((a, b) => a - b)]).toEqual([field, all.map(({ sequence }) => sequence)]);
    }
  });

  it('refuses a field as a parameter, which would give every entry', async () => {
    expect((await server.api.get(`${HISTORY}?UserId=7`)).status).toBe(400);
  });

  it('needs repository:read', async () => {
    expectRefusal(await (await server.as('personnel')).get(HISTORY), 403, 900022, 'repository:read');
  });

  describe('without access:read', () => {
    it('neither shows nor counts what is about people, and says so', async () => {
      const others = (await server.api.all(HISTORY)).filter(({ subject }) => !subject);
      const reviewer = await server.as('reviewer');
      const reply = await reviewer.get(`${HISTORY}?$top=$max&$inlinecount=allpages`);

      expect(reply.body).toMatchObject({ history: others, paging: { size: others.length } });
      expect(reply.text).not.toMatch(PRIVATE_TEXT);
      expect(reply.headers.get('rolebook-withheld')).toBe('user, userAssignment');
      expect((await server.api.get(HISTORY)).headers.has('rolebook-withheld')).toBe(false);

      for (const filter of ["substringof('private', Name)", "substringof('private', FormerName)"]) {
        expect(await found(server.api, filter)).not.toEqual([]);
        expect(await found(reviewer, filter)).toEqual([]);
      }
      expect(await found(reviewer, "ObjectType ne 'user'")).toEqual(others);
    });

    it.each([
      { $filter: "ObjectType eq 'User'" },
      { $filter: "ObjectType eq 'duty,userAssignment'" },
      { $filter: "Type in ('DutyCreated', 'AssignmentEnded')" },
      { $filter: 'SubjectUserId eq 1000000' },
      { $filter: "Name eq 'x' or SubjectUsername eq 'x'" },
      { $orderby: 'SubjectUserId' },
    ])('refuses %j', async (query) => {
      expectRefusal(await (await server.as('reviewer')).get(HISTORY + queryOf(query)), 403, 900022, 'access:read');
    });
  });

  it('pages through a version 1 log, where one event stands for many entries', async () => {
    const { api } = await startOnDataOf('v1');

    const all = await api.all(HISTORY);

    expect(await api.all(HISTORY, 1)).toEqual(all);
    expect(new Set(all.map(({ sequence }) => sequence)).size).toBeLessThan(all.length);
    expect(all.filter(({ name }) => !name)).toEqual([]);
  });
});
