import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { authorIdOf } from '../../apps/api/src/login/sign-on/person.js';
import { createUser } from '../support/access.js';
import { startEventStore } from '../support/eventstore/start.js';
import { startInstance, type Instance } from '../support/instance.js';
import { startIssuer, type Issuer } from '../support/issuer.js';
import { copyOfFolder, runCli, temporaryFolder } from '../support/processes.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { ALL_PERMISSIONS, clientsFile, TEMPLATES } from '../support/server.js';
import { folderWithEvents } from '../support/written-log.js';
import { bearing, groupEntry } from './sign-on.js';

describe('people as authors', () => {
  let issuer: Issuer;
  let instance: Instance;
  const idOf = (subject: string) => authorIdOf({ issuer: issuer.url, subject, name: '' });
  const as = (sub: string, at = instance) =>
    bearing(at, issuer.token({ sub, name: `Name of ${sub}`, groups: 'editors' }));
  const nameAt = async ({ api }: Instance, sub: string) =>
    (await api.ok('GET', `/system/users/${idOf(sub)}`)).user.name;

  function twoWithOneId() {
    const seen = new Map<number, string>();
    for (let count = 0; ; count++) {
      const subject = `subject-${count}`;
      if (seen.has(idOf(subject))) return [seen.get(idOf(subject))!, subject];
      seen.set(idOf(subject), subject);
    }
  }

  beforeAll(async () => {
    issuer = await startIssuer();
    const client = {
      clientId: 'old',
      secret: 'old',
      userId: idOf('unlucky'),
      companies: ['DEV'],
      permissions: ALL_PERMISSIONS,
    };
    // Users are numbered far below people, so only a written log brings them this close.
    const user = (subjectUserId: number, username: string) => ({
      type: 'UserCreated',
      data: {
        subjectUserId,
        status: 4,
        userLevel: 200,
        private: { firstName: null, name: 'Example', username, email: null, mobilePhone: null },
      },
    });
    const folder = await folderWithEvents({
      PROD: [user(idOf('after a user'), 'ann')],
      DEV: [user(idOf('before a user') - 1, 'bo')],
    });
    instance = await startInstance({
      ROLEBOOK_DATA_DIR: folder,
      ...clientsFile([groupEntry(issuer, 'editors'), client]),
    });
  });
  afterAll(() => issuer.stop());

  it('may write where their changes were promoted to', async () => {
    await (await as('promoted')).createTemplate('Promoted');
    await instance.api.commit();
    expect((await runCli(['promote', '--from', 'DEV', '--to', 'PROD'], instance.clientEnv)).code).toBe(0);
    expect((await (await as('promoted')).in('PROD').post(TEMPLATES, { name: 'Hotfix' })).status).toBe(201);
  });

  it('keep their names in a backup and in a copy of the log', async () => {
    await (await as('kept')).createTemplate('Kept');
    const [backup, servers] = [join(temporaryFolder(), 'backup'), await startEventStore()];
    try {
      expect(await runCli(['backup', backup], instance.env)).toMatchObject({ code: 0 });
      const moved = { ROLEBOOK_DATA_DIR: copyOfFolder(backup) };
      expect(await runCli(['copy-log', '--to', servers.url], moved)).toMatchObject({ code: 0 });
      for (const env of [{ ROLEBOOK_DATA_DIR: backup }, { ROLEBOOK_EVENTSTORE_URL: servers.url }]) {
        const other = await startInstance(env);
        expect(await nameAt(other, 'kept')).toBe('Name of kept');
        await other.kill();
      }
    } finally {
      await servers.stop();
    }
  });

  it("may not write under a user's id in that user's company, and no later user gets theirs", async () => {
    const late = await as('after a user');
    const position = await positionOf(late.in('PROD'));
    expectRefusal(await late.in('PROD').post(TEMPLATES, { name: 'Late' }), 409, 900237, 'PROD');
    expect(await positionOf(late.in('PROD'))).toBe(position);
    expect((await late.post(TEMPLATES, { name: 'Late' })).status).toBe(201);

    await (await as('before a user')).createTemplate('Early');
    expect(await createUser(instance.api, 'cy')).toBe(idOf('before a user') + 1);
  });

  it("may not write under another's id, until an entry gives them one", async () => {
    const [first, second] = twoWithOneId();
    const create = async (sub: string, company = 'DEV') =>
      (await as(sub)).in(company).post(TEMPLATES, { name: 'Shared' }, { 'idempotency-key': 'one' });
    expect((await create(first)).status).toBe(201);
    for (const sub of [second, 'unlucky']) expectRefusal(await create(sub), 409, 900237);
    expect((await create('unlucky', 'PROD')).status).toBe(201);
    await (await instance.api.logIn('old', 'old')).createTemplate('By a client that is then removed');

    await instance.stop();
    rmSync(join(instance.dataDir, 'read-model'), { recursive: true });
    const own = {
      clientId: 'own',
      oidc: issuer.rule({ sub: second }),
      userId: 100020,
      companies: ['DEV'],
      permissions: [],
    };
    instance = await startInstance({ ...instance.env, ...clientsFile([groupEntry(issuer, 'editors'), own]) });

    expect(await nameAt(instance, first)).toBe(`Name of ${first}`);
    expectRefusal(await create('unlucky'), 409, 900237);
    const { body } = await (await as(second)).post(TEMPLATES, { name: 'Own' });
    expect(body.roleTemplate.repository.changedBy.userId).toBe(100020);
  });
});
