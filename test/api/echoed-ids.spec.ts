import { assign, assignmentsOf, createRole, createUser, USERS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { DUTIES, MODULES, TEMPLATES, useServer } from '../support/server.js';

const server = useServer({ companies: 2 });

let api: Api, twin: Api;

/** The two companies have the same ids. */
beforeAll(async () => {
  [api, twin] = [server.emptyCompany(), server.emptyCompany()];
  for (const company of [api, twin]) {
    for (const name of ['One', 'Two']) {
      await createRole(company, name, []);
      await company.createModule(name);
      await assign(company, await createUser(company, name), 100000);
    }
  }
});

describe.each([
  [TEMPLATES, 100000, 'roleTemplateId'],
  [DUTIES, 100000, 'dutyId'],
  [MODULES, 100000, 'moduleId'],
  [USERS, 1000000, 'userId'],
  [assignmentsOf(100000), 100000, 'userAssignmentId'],
])('what was read from %s', (list, id, field) => {
  it.each(['json', 'xml'])('goes back as %s to where it came from, and nowhere else', async (format) => {
    const { text } = await api.get(`${list}/${id}?$format=${format}`);
    const positions = [await positionOf(api), await positionOf(twin)];

    expectRefusal(await api.put(`${list}/${id + 1}`, text), 400, 900590, `${field} ${id}, but the URL names ${id + 1}`);
    expectRefusal(await twin.put(`${list}/${id}`, text), 400, 900591, api.company);
    expect((await api.put(`${list}/${id}`, text)).status).toBe(200);
    expect([await positionOf(api), await positionOf(twin)]).toEqual(positions);
  });

  it('may have an empty id, but not one that is no number', async () => {
    for (const none of [null, '', 0]) expect((await api.put(`${list}/${id}`, { [field]: none })).status).toBe(200);
    for (const bad of ['one', true, [id], {}]) {
      expect((await api.put(`${list}/${id}`, { [field.toUpperCase()]: bad })).body.message).toContain(field);
    }
  });
});

it('does not take a duty or a user of one company for that of another', async () => {
  const [{ duty }, { user }] = [await api.ok('GET', `${DUTIES}/100001`), await api.ok('GET', `${USERS}/1000000`)];
  expectRefusal(await twin.post(`${TEMPLATES}/100000/duties`, { duty }), 400, 900591);
  const { userId, userLink } = user;
  expectRefusal(await twin.post(assignmentsOf(100001), { user: { userId, userLink } }), 400, 900591, 'userLink');
  expect((await api.post(`${TEMPLATES}/100000/duties`, { duty })).status).toBe(201);
});
