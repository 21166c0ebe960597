import { assign, createRole, createUser } from '../support/access.js';
import { useServer } from '../support/server.js';
import { times } from '../support/times.js';

const server = useServer();

it('follows a search beyond its first page', async () => {
  const ids = times(10_001, (index) => String(index)).sort();
  const { roleId } = await createRole(
    server.api,
    'Reader',
    ids.map((id) => `o:r:${id}`),
  );
  await assign(server.api, await createUser(server.api, 'ann'), roleId);

  const search = { subject: { type: 'user', id: 'ann' }, action: { name: 'r' }, resource: { type: 'o' } };
  const { results } = await server.instance.client('DEV').searchResources(search);
  expect(results.map(({ id }) => id)).toEqual(ids);
});
