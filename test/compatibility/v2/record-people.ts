// Made test/fixtures/v2/people, on the build of commit f1f28e5. It writes to a new folder only.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApprovalAwaited, promote } from '#client';
import { bearing, groupEntry } from '../../login/sign-on.js';
import * as access from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { startInstance } from '../../support/instance.js';
import { startIssuer } from '../../support/issuer.js';
import { cleanUp } from '../../support/processes.js';
import { ALL_PERMISSIONS, clientsFile, REPOSITORY, secretOf, SPREADSHEETS, TEMPLATES } from '../../support/server.js';
import { answersOf } from './people-answers.js';

const output = process.argv[2];
if (!output) throw new Error('Name a new folder to record in.');

/** Each detail has the username in it, so that a search of the bytes can tell whose it is. */
const detailsOf = (username: string, phone: number) => ({
  firstName: `First-${username}`,
  name: `Last-${username}`,
  authentication: {
    username,
    oneTimePassword: { email: `${username}@example.com`, mobilePhone: `+1 202 555010${phone}` },
  },
});

const keyed: { company: string; path: string; body: object; key: string; status: number }[] = [];

async function postWithKey(api: Api, path: string, body: object, key: string) {
  const reply = await api.post(path, body, { 'idempotency-key': key });
  if (reply.status !== 201) throw new Error(reply.text);
  keyed.push({ company: api.company!, path, body, key, status: reply.status });
  return reply.body;
}

const issuer = await startIssuer();
try {
  mkdirSync(output);
  const hr = { clientId: 'hr', secret: secretOf('hr'), userId: 100001, name: 'HR system', companies: ['PROD'] };
  const instance = await startInstance({
    ROLEBOOK_APPROVAL_COMPANIES: 'PROD',
    ...clientsFile([{ ...hr, permissions: ALL_PERMISSIONS }, groupEntry(issuer, 'staff')]),
  });
  const signedOn = (sub: string) => bearing(instance, issuer.token({ sub, name: `Name-${sub}`, groups: ['staff'] }));
  const [author, approver] = [(await signedOn('quillon')).in('DEV'), (await signedOn('varnhem')).in('PROD')];
  const prod = (await instance.api.logIn('hr', secretOf('hr'))).in('PROD');

  async function shipApproved(message: string) {
    await author.commit({ message });
    const ship = () => promote(instance.client('DEV'), instance.client('PROD'));
    const { commitId } = await ship().then(
      () => Promise.reject(new Error('It needed no approval')),
      (error) => (error instanceof ApprovalAwaited ? error : Promise.reject(error)),
    );
    await approver.ok('POST', `${REPOSITORY}/commits/${commitId}/approvals`, { comment: `Read: ${message}` });
    await ship();
  }

  await author.ok('POST', '/system/duties', { name: 'Place orders', permissions: ['order:place'] });
  await author.ok('POST', '/system/duties', { name: 'Pay', permissions: ['invoice:pay'], conflictsWith: [100000] });
  await author.post(TEMPLATES, { name: 'Buyer', dutyIds: [100000] }, { 'idempotency-key': 'buyer-by-quillon' });
  await author.createTemplate('Accountant', { dutyIds: [100001] });
  await shipApproved('First roles');
  const [buyer, accountant] = [100000, 100001];

  const userIds: number[] = [];
  for (const [index, username] of ['ambrel', 'borvik', 'cindra', 'dovrel'].entries()) {
    userIds.push((await postWithKey(prod, access.USERS, detailsOf(username, index), `hire-${username}`)).user.userId);
  }
  const [ambrel, borvik, cindra, dovrel] = userIds;
  const pathOf = ({ role, userAssignmentId }) => `${access.assignmentsOf(role.roleId)}/${userAssignmentId}`;

  const lasting = { user: { userId: ambrel }, comment: 'Comment-ambrel' };
  await postWithKey(prod, access.assignmentsOf(buyer), lasting, 'buyer-ambrel');
  await access.assign(prod, ambrel, accountant, { validTo: '2099-12-31', exceptionReason: 'Reason-ambrel' });
  await prod.ok('PUT', `${access.USERS}/${ambrel}`, { name: 'Married-ambrel', userLevel: 300 });

  await access.assign(prod, borvik, buyer, { validTo: new Date(Date.now() + 500).toISOString() });
  const later = await access.assign(prod, borvik, accountant, { validFrom: '2098-06-01', validTo: '2098-08-31' });
  await prod.ok('PUT', pathOf(later), { validTo: '2098-09-30', comment: 'Comment-borvik' });
  const beforeRevocations = new Date().toISOString();
  await sleep(1000);

  await access.run(prod, pathOf(await access.assign(approver, cindra, accountant)), access.END);
  await access.assign(prod, cindra, buyer);
  await access.run(prod, `${access.USERS}/${cindra}`, access.PUT_ON_LEAVE);
  await access.assign(prod, dovrel, buyer, { comment: 'Comment-dovrel' });
  await access.run(prod, `${access.USERS}/${dovrel}`, access.DEACTIVATE);
  await prod.ok('POST', SPREADSHEETS, 'Username,Name,Role,Valid to\nelstrom,Last-elstrom,Buyer,2099-05-31\n');
  await access.createUser(author, 'fenwyk', detailsOf('fenwyk', 5));

  await author.ok('PUT', '/system/duties/100000', { permissions: ['order:place', 'order:cancel'] });
  await shipApproved('Let buyers cancel');

  const times = [beforeRevocations, new Date().toISOString()];
  const answers = await answersOf(instance.api, times);
  writeFileSync(join(output, 'answers.json'), `${JSON.stringify({ times, keyed, answers }, null, 2)}\n`);
  await instance.stop();
  for (const name of ['events.sqlite', 'read-model']) {
    cpSync(join(instance.dataDir, name), join(output, 'data', name), { recursive: true });
  }
} finally {
  await issuer.stop();
  await cleanUp();
}
