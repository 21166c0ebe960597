import {
  assign,
  ASSIGNMENTS,
  can,
  createRole,
  createUser,
  DEACTIVATE,
  deployAll,
  run,
  USERS,
} from '../support/access.js';
import { runCli } from '../support/processes.js';
import { DUTIES, secretOf, TEMPLATES, useServer } from '../support/server.js';

const server = useServer({ companies: 9, clients: [{ clientId: 'shop', permissions: ['access:check'] }] });

let api, roleId, dutyId, userId;
beforeEach(async () => {
  api = server.emptyCompany();
  ({ roleId, dutyId } = await createRole(api, 'Buyer', ['order:approve']));
  userId = await createUser(api, 'ann');
});

function rolebook(line: string | string[], env = {}) {
  const [command, ...rest] = typeof line === 'string' ? line.split(' ') : line;
  return runCli([command, '--db', api.company, ...rest], { ...server.instance.clientEnv, ...env });
}
const printing = (pattern: RegExp, code = 0) => ({ code, stdout: expect.stringMatching(pattern), stderr: '' });
const failing = (pattern: RegExp) => ({ code: 1, stdout: '', stderr: expect.stringMatching(pattern) });
const held = async () => (await api.all(ASSIGNMENTS)).map(({ user, role }) => [user.username, role.name]);

it('assigns once, and says so when the role was already held', async () => {
  const first = await rolebook('assign ANN buyer --from 2098-01-01 --until 2099-12-31 --comment Joins --json');
  expect(JSON.parse(first.stdout)).toMatchObject({
    wasHeld: false,
    userAssignment: { validFrom: '2098-01-01T00:00:00.000Z', validTo: '2100-01-01T00:00:00.000Z', comment: 'Joins' },
  });
  expect(await rolebook('assign ann Buyer --from 2098-01-01 --until 2098-12-31 --comment Again')).toEqual(
    failing(/already has Buyer.*until 2100-01-01.*another --until/s),
  );
  expect(await rolebook('assign ann Buyer --from 2098-01-01 --until 2099-12-31 --comment Joins')).toEqual(
    printing(/already has Buyer.*nothing was changed.*until 2100-01-01/s),
  );
  expect(await rolebook('assign ann Buyer')).toEqual(failing(/ann already has Buyer.*part of that time: from 2098/));
  expect(await held()).toEqual([['ann', 'Buyer']]);
});

it('takes no character for a wildcard, and says how to create a user', async () => {
  expect(await rolebook('assign a* Buyer')).toEqual(
    failing(/no user with the username "a\*".*POST \{.*\/system\/users/),
  );
  await createUser(api, 'a*');
  expect(await rolebook('assign a* B*')).toEqual(failing(/no role with the name or id "B\*"/));
  expect(await rolebook('assign a* Buyer')).toEqual(printing(/^Assigned a\* to Buyer/));
  expect(await held()).toEqual([['a*', 'Buyer']]);
});

it('refuses a number that is the name of one role and the id of another, until told which', async () => {
  await createRole(api, `${roleId}`, []);
  await createRole(api, '42', []);
  expect(await rolebook(`assign ann ${roleId}`)).toEqual(failing(/--by name or --by id/));
  for (const role of [`${roleId} --by name`, '42', `${roleId} --by id`]) await rolebook(`assign ann ${role}`);
  expect((await held()).map(([, role]) => role)).toEqual([`${roleId}`, '42', 'Buyer']);
});

it('refuses an empty option, and words a refusal for the terminal', async () => {
  await createRole(api, 'Boss', [], { requiredUserLevel: 300 });
  await run(api, `${USERS}/${await createUser(api, 'bob')}`, DEACTIVATE);
  const refused = {
    'ann Buyer --until=': /--until.*It must be a date/,
    'ann Buyer --db=': /--db.* is empty/,
    'ann Buyer --until 2099-02-30': /--until is "2099-02-30"/,
    'ann Buyer --until 2001-01-01': /Give a later --until/,
    'ann Boss': /ann has user level 200, and Boss \(\d+\) needs 300/,
    'bob Buyer': /bob is inactive/,
  };
  const runs = await Promise.all(Object.keys(refused).map((line) => rolebook(`assign ${line}`)));
  expect(runs).toEqual(Object.values(refused).map(failing));
  expect(await held()).toEqual([]);
});

it("ends present and future assignments, and nobody else's, and is safe to run twice", async () => {
  await assign(api, userId, roleId, { validTo: '2098-01-01' });
  await assign(api, userId, roleId, { validFrom: '2099-01-01' });
  await assign(api, userId, (await createRole(api, 'Clerk', [])).roleId);
  await assign(api, await createUser(api, 'bob'), roleId);

  expect(await rolebook('unassign ann Buyer')).toEqual(printing(/^Ended 2 assignments of ann to Buyer/));
  expect(await rolebook('unassign ann Buyer')).toEqual(printing(/^ann is not assigned to Buyer/));
  expect(await held()).toEqual([
    ['ann', 'Clerk'],
    ['bob', 'Buyer'],
  ]);
});

it('unassigns a role that is no longer deployed by its id, but not one that never was', async () => {
  await assign(api, userId, roleId);
  await api.ok('DELETE', `${TEMPLATES}/${roleId}`);
  const commitId = await deployAll(api);

  expect(await rolebook('unassign ann Buyer')).toEqual(failing(/give its id/));
  expect(await rolebook(`unassign ann ${await api.createTemplate('Draft')}`)).toEqual(failing(/no role/));
  const { userAssignments } = JSON.parse((await rolebook(`unassign ann ${roleId} --json`)).stdout);
  expect(userAssignments).toMatchObject([{ status: 9 }]);

  await api.ok('POST', `/system/repository/commits/${commitId}/revert`);
  await deployAll(api);
  expect(await can(api, 'ann', 'order:approve')).toBe(false);
});

it('answers a client that may only check, with 0 for allowed, 2 for denied and 1 for an error', async () => {
  await assign(api, userId, roleId);
  const asShop = (line) => rolebook(line, { ROLEBOOK_CLIENT_ID: 'shop', ROLEBOOK_CLIENT_SECRET: secretOf('shop') });
  expect(await asShop('can ann order:approve:7')).toEqual(printing(/^Allowed: .*role Buyer and its duty Buyer\.\n$/));
  expect(await asShop('can bob order:approve --json')).toEqual(printing(/"decision": false.*"unknownUser"/s, 2));
  expect(await asShop('can ann order')).toEqual(failing(/TYPE:ACTION/));
});

it('does not exit with 0 when a username is taken for a request for help', async () => {
  const lines = [
    ['can', '-V', 'a:b'],
    ['can', '--help', 'a:b'],
    ['can', '--db', 'DEV', '--', '-V', 'a:b'],
    ['can', '--help'],
  ];
  const runs = await Promise.all(lines.map((line) => runCli(line, server.instance.clientEnv)));
  expect(runs.map(({ code }) => code)).toEqual([1, 1, 2, 0]);
});

it('shows changed permissions, and commits them as reviewed', async () => {
  await api.ok('PUT', `${DUTIES}/${dutyId}`, { permissions: ['order:read'] });
  const { stdout } = await rolebook('status');
  expect(stdout).toMatch(/changed duty Buyer.*\n +- permission order:approve\n +\+ permission order:read\n/);

  expect(await rolebook(`commit -m Less ${/--reviewed-at \d+/.exec(stdout)[0]}`)).toEqual(
    printing(/^Commit 2: 1 duty/),
  );
});
