import { setTimeout as sleep } from 'node:timers/promises';
import { promote } from '#client';
import { HEAP_MB, scaled } from '../cost/small-heap.js';
import { assign, can, createRole, createUser, DEACTIVATE, deployAll, ROLES, run, USERS } from '../support/access.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { REPOSITORY, SPREADSHEETS } from '../support/server.js';
import { times } from '../support/times.js';

const MINUTES = 60_000;
const [TEMPLATE_COUNT, PEOPLE] = [scaled(5000), scaled(100_000)];

describe(`EventStoreDB (${KIND_OF_SERVER}) with its default limit, under a heap of ${HEAP_MB} MB`, () => {
  let servers, one, other;

  beforeAll(async () => {
    servers = await startEventStore();
    const env = {
      ROLEBOOK_EVENTSTORE_URL: servers.url,
      ROLEBOOK_COMPANIES: 'DEV,PROD,MANY,BUSY',
      NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}`,
    };
    [one, other] = await Promise.all([startInstance(env), startInstance(env)]);
  });
  afterAll(() => Promise.all([one.kill(), other.kill()]).then(() => servers.stop()));

  async function importSheet(api, header, rows) {
    const reply = await api.post(SPREADSHEETS, [header, ...rows].join('\n'), { 'content-type': 'text/csv' });
    expect(reply.text.slice(0, 300)).toMatch(/^{"spreadsheetImport"/);
    return reply;
  }

  const importPeople = (api, count) =>
    importSheet(
      api,
      'Username,Name,Email,Role',
      times(count, (n) => `user${n},Name ${n},user${n}@example.com,Buyer`),
    );

  it(
    `imports, commits, deploys, promotes and reverts ${TEMPLATE_COUNT} templates, and a later revocation reaches PROD`,
    async () => {
      const [dev, prod] = [one.api.in('DEV'), one.api.in('PROD')];
      const promoteAll = () => promote(one.client('DEV'), other.client('PROD'));
      const rolesInProd = async () => (await other.api.in('PROD').all(ROLES)).length;
      const { roleId, dutyId } = await createRole(dev, 'Buyer', ['order:create']);
      await promoteAll();
      await assign(prod, await createUser(prod, 'buyer'), roleId);

      await importSheet(
        dev,
        'Role,Duty,Permission',
        times(TEMPLATE_COUNT, (n) => `Role ${n},Duty ${n},thing${n}:read`),
      );
      const commitId = await deployAll(dev);
      await promoteAll();
      expect([await rolesInProd(), await can(prod, 'buyer', 'order:create')]).toEqual([TEMPLATE_COUNT + 1, true]);

      await dev.ok('DELETE', `/system/role-templates/${roleId}/duties/${dutyId}`);
      await dev.commit();
      await promoteAll();
      expect(await can(other.api.in('PROD'), 'buyer', 'order:create')).toBe(false);

      await dev.ok('POST', `${REPOSITORY}/commits/${commitId}/revert`);
      await promoteAll();
      expect(await rolesInProd()).toBe(1);
    },
    5 * MINUTES,
  );

  it(
    `imports a sheet of ${PEOPLE} people, and takes a revocation on another instance right after`,
    async () => {
      const [api, elsewhere] = [one.api.in('MANY'), other.api.in('MANY')];
      const { roleId } = await createRole(api, 'Buyer', ['order:create']);
      const leaver = await createUser(api, 'leaver');
      await assign(api, leaver, roleId);
      const before = (await api.get(USERS)).position;

      expect((await importPeople(api, PEOPLE)).position).toBe(before + 2 * PEOPLE);
      expect(await can(api, `user${PEOPLE - 1}`, 'order:create')).toBe(true);

      // On a machine that is slow enough, it is refused for certain after a minute, and is sent again.
      await eventually(() => run(elsewhere, `${USERS}/${leaver}`, DEACTIVATE), 3 * MINUTES);
      const allowed = await Promise.all(
        ['user0', `user${PEOPLE - 1}`, 'leaver'].map((name) => can(elsewhere, name, 'order:create')),
      );
      expect(allowed).toEqual([true, true, false]);
    },
    8 * MINUTES,
  );

  it(
    'gives an import its turn while another instance creates five users a second',
    async () => {
      const [api, elsewhere] = [one.api.in('BUSY'), other.api.in('BUSY')];
      await createRole(api, 'Buyer', ['order:create']);
      const creations = [];
      const timer = setInterval(() => creations.push(createUser(elsewhere, `steady${creations.length}`)), 200);
      await sleep(1000);
      await importPeople(api, 5000).finally(() => clearInterval(timer));
      await Promise.all(creations);
      await eventually(async () => expect(await elsewhere.all(USERS)).toHaveLength(5000 + creations.length));
    },
    2 * MINUTES,
  );
});
