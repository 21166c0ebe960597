import { assign, ASSIGNMENTS, createRole, createUser, ROLES, USERS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { DUTIES, TEMPLATES, useServer } from '../support/server.js';

const server = useServer({ companies: 1 });
const SHOWN = '$showDomainDescriptions=true';

let api: Api;
beforeAll(async () => {
  api = server.emptyCompany();
  await assign(api, await createUser(api, 'ann'), (await createRole(api, 'Buyer', [])).roleId);
});

it.each([
  [TEMPLATES, 'Status', 4, 'Active'],
  [TEMPLATES, 'Type', 1, 'Company'],
  [TEMPLATES, 'Repository/Scope', 'LOCAL', 'Local'],
  [DUTIES, 'RequiredUserLevel', 200, 'User'],
  [ROLES, 'Status', 4, 'Active'],
  [USERS, 'UserLevel', 200, 'User'],
  [ASSIGNMENTS, 'Status', 4, 'Active'],
])('selects the description with its field: %s, %s', async (list, field, value, description) => {
  const path = `${list}?$select=${field}`;
  const leaves = (item) => (typeof item === 'object' ? Object.values(item).flatMap(leaves) : [item]);
  expect(leaves(await api.all(`${path}&${SHOWN}`))).toEqual([value, description]);
  expect(leaves(await api.all(path))).toEqual([value]);

  const rows = async (query: string) => (await api.get(`${path}&$format=csv${query}`)).text.trim().split('\r\n');
  expect(await rows(`&${SHOWN}`)).toEqual([`${field},${field}Description`, `${value},${description}`]);
  expect(await rows('')).toEqual([field, `${value}`]);
});

it('does so for one item too', async () => {
  const { roleTemplate } = await api.ok('GET', `${TEMPLATES}/100000?$select=Name,Status&${SHOWN}`);
  expect(roleTemplate).toEqual({ name: 'Buyer', status: 4, statusDescription: 'Active' });
});
