import { createServer } from 'node:http';
import { ErrorId, RolebookClient } from '#client';
import { handBack, listening, passOn } from '../support/gateways.js';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { times } from '../support/times.js';

let instance, options;
/** Each entry spoils one write's answer, after the write has landed. */
const spoilers = [];

beforeAll(async () => {
  instance = await startInstance();
  const gateway = createServer((incoming, outgoing) =>
    passOn(instance.url + incoming.url, incoming, (answer) => {
      const spoil = incoming.method !== 'GET' && incoming.url.startsWith('/system') && spoilers.shift();
      if (!spoil) return handBack(outgoing)(answer);
      answer.resume();
      spoil(outgoing);
    }),
  );
  options = { url: await listening(gateway), clientId: 'admin', clientSecret: ADMIN_SECRET };
});

it('writes once, though the first answers are lost', async () => {
  spoilers.push(
    (outgoing) => outgoing.destroy(),
    (outgoing) => outgoing.writeHead(502).end('Bad gateway'),
  );
  expect(await new RolebookClient(options).createRoleTemplate({ name: 'Buyer' })).toMatchObject({
    roleTemplateId: 100000,
  });
  expect(spoilers).toEqual([]);
  expect(await instance.api.events()).toHaveLength(1);
});

it('throws a refusal with its id', async () => {
  const creating = new RolebookClient(options).createRoleTemplate({ name: 'buyer' });
  await expect(creating).rejects.toMatchObject({ status: 400, errorMessageId: ErrorId.NameTaken, isTransient: false });
});

it('covers a template from its creation to its deletion', async () => {
  const client = new RolebookClient({ ...options, company: 'PROD' });
  const { moduleId } = await client.createModule({ name: 'M' });
  const { dutyId } = await client.createDuty({ name: 'D' });
  const { roleTemplateId: id, etag } = await client.createRoleTemplate({ name: 'T', requiredModule: { moduleId } });
  await client.addDuty(id, dutyId, { ifMatch: etag });
  await expect(client.updateRoleTemplate(id, { type: 2 }, { ifMatch: etag })).rejects.toMatchObject({ status: 412 });
  expect([await client.updateDuty(dutyId, {})]).toMatchObject((await client.dutiesOf(id)).items);
  expect([await client.updateModule(moduleId, {})]).toMatchObject((await client.modules()).items);

  const template = { objectType: 'roleTemplate', objectId: id } as const;
  const { commitId, time } = await client.commitObjects({
    message: 'Go',
    reviewedAt: (await client.objectChanges()).position,
  });
  expect((await client.objectCommit(commitId)).changes).toHaveLength(3);
  await client.removeDuty(id, dutyId);
  expect(await client.discardObject(template)).toMatchObject({ repository: { isChanged: false } });
  await client.deleteRoleTemplate(id);
  expect(await client.roleTemplateAsOf(id, new Date(time))).toMatchObject({ name: 'T' });
  expect(await client.restoreObject(template, commitId)).toEqual({
    ...(await client.roleTemplate(id)),
    etag: undefined,
  });
  await expect(client.deleteDuty(dutyId)).rejects.toMatchObject({ status: 409 });
  await expect(client.deleteModule(moduleId)).rejects.toMatchObject({ status: 409 });

  const events = await client.events();
  expect(await client.events(events.at(-2))).toEqual(events.slice(-1));
  expect((await client.objectHistory(template)).items).toHaveLength(
    events.filter(({ subject }) => subject.startsWith('role-')).length,
  );
});

it('walks every page of a list', async () => {
  const client = new RolebookClient(options);
  const names = times(170, (index) => `Page ${String(index).padStart(3, '0')}`);
  await client.importObjects({ formatVersion: 1, roleTemplates: names.map((name) => ({ name })) });

  const list = async (limit) =>
    (await client.roleTemplates({ filter: "Name eq 'page*'", orderBy: 'Name desc', limit })).items;
  expect((await list()).map(({ name }) => name)).toEqual(names.reverse());
  expect(await list(90)).toHaveLength(90);
});

it('logs in again when its token is no longer taken', async () => {
  const client = new RolebookClient(options);
  await client.duties();
  await instance.stop();
  instance.env.ROLEBOOK_TOKEN_SECRET = 'a new token secret, and a long one too';
  await instance.start();
  expect(await client.session()).toEqual({ pid: 100000, database: 'DEV', apiClientId: 'admin' });
});
