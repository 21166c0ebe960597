import { createServer } from 'node:http';
import { RolebookClient } from '#client';
import { assign, can, createRole, createUser } from '../support/access.js';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { handBack, listening, passOn } from '../support/gateways.js';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { runCli } from '../support/processes.js';

let standIn, writer, laggard, roleId;

beforeAll(async () => {
  standIn = await startStandIn();
  writer = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
  laggard = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
  ({ roleId } = await createRole(writer.api, 'Buyer', ['order:approve']));
});
afterEach(() => standIn.slowDown(0));
afterAll(async () => {
  await Promise.all([writer.kill(), laggard.kill()]);
  await standIn.stop();
});

/** The laggard then needs some seconds to come to what was written. */
async function unseen(write: () => Promise<unknown>) {
  laggard.process.child.kill('SIGSTOP');
  for (let count = 0; count < 20; count++) await writer.api.createModule(crypto.randomUUID());
  await write();
  standIn.slowDown(100);
  laggard.process.child.kill('SIGCONT');
}

it('does not allow what the same client has revoked through another instance', async () => {
  const { userAssignmentId } = await assign(writer.api, await createUser(writer.api, 'ann'), roleId);
  await eventually(async () => expect(await can(laggard.api, 'ann', 'order:approve')).toBe(true));
  const balancer = createServer((incoming, outgoing) => {
    const { url } = incoming.url.startsWith('/access') ? laggard : writer;
    passOn(url + incoming.url, incoming, handBack(outgoing));
  });
  const client = new RolebookClient({
    url: await listening(balancer),
    clientId: 'admin',
    clientSecret: ADMIN_SECRET,
    company: 'DEV',
  });

  await unseen(() => client.endAssignment(roleId, userAssignmentId));
  expect(await can(laggard.api, 'ann', 'order:approve')).toBe(true);
  expect(await client.can('ann', 'order:approve')).toBe(false);
});

it('unassigns what the instance had not yet seen', async () => {
  const userId = await createUser(writer.api, 'bob');
  await laggard.client('DEV').user(userId);

  await unseen(() => assign(writer.api, userId, roleId));
  expect((await runCli(['unassign', 'bob', 'Buyer', '--db', 'DEV'], laggard.clientEnv)).stdout).toMatch(
    /^Ended 1 assignment /,
  );
});
