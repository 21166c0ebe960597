import { assign, createRole, createUser, GRANTS } from '../support/access.js';
import { Instance } from '../support/instance.js';
import { expectRefusal } from '../support/replies.js';
import { times } from '../support/times.js';

it('answers an export that fills the disk midway with an error, and no part of the file', async () => {
  // No file may pass 8 MB, or 16 MB in a shell that counts in KiB. The grants come to 19 MB.
  const { api } = await new Instance().start(['sh', '-c', 'ulimit -f 16000 && exec "$@"', 'sh']);
  const permissions = times(600, (index) => `report:read:${index}`.padEnd(200, 'x'));
  const { roleId } = await createRole(api, 'R'.repeat(100), permissions);
  for (const username of times(60, (index) => `${index}`.padEnd(100, 'u'))) {
    await assign(api, await createUser(api, username), roleId);
  }
  expect((await api.get(`${GRANTS}?$format=csv&$top=5000`)).status).toBe(200);

  const refused = await api.get(`${GRANTS}?$format=csv`);
  expectRefusal(refused, 503, 900202, 'The disk is full');
  expect(refused.headers.has('content-disposition')).toBe(false);
}, 120_000);
