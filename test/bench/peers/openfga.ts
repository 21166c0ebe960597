import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Api } from '../../support/api.js';
import { freePort } from '../../support/ports.js';
import { Running, temporaryFolder } from '../../support/processes.js';
import { times } from '../../support/times.js';
import { permissionsOf, roleNameOf, ROLES, rolesOf, usernameOf, type Question } from '../data/company.js';
import { EVALUATION, evaluationOf, type Checker } from './checker.js';
import { startDaemon, type Daemon } from './daemon.js';
import { fetched } from './fetched.js';

const VERSION = '1.23.0';
const TUPLES_IN_A_WRITE = 100;

const directly = (relation: string, related: object) => ({
  relations: { [relation]: { this: {} } },
  metadata: { relations: { [relation]: { directly_related_user_types: [related] } } },
});

const MODEL = {
  schema_version: '1.1',
  type_definitions: [
    { type: 'user' },
    { type: 'role', ...directly('assignee', { type: 'user' }) },
    { type: 'permission', ...directly('holder', { type: 'role', relation: 'assignee' }) },
  ],
};

/** On its SQLite store. With its cache on, it may allow what was revoked up to ten seconds before. */
export async function startOpenFga(users: number, { hasCache = false } = {}): Promise<Checker & Daemon> {
  const folder = await fetched(`openfga-${VERSION}`, () => [
    ['go', 'install', `github.com/openfga/openfga/cmd/openfga@v${VERSION}`],
  ]);
  const program = join(folder, 'openfga');
  const store = ['--datastore-engine=sqlite', `--datastore-uri=file:${join(temporaryFolder(), 'openfga.sqlite')}`];
  const migration = await new Running([program, 'migrate', ...store]).finished();
  assert.equal(migration.code, 0, `OpenFGA could not make its store: ${migration.stderr}`);

  const [port, grpcPort] = [await freePort(), await freePort()];
  const flags = [
    '--experimentals=authzen',
    `--http-addr=127.0.0.1:${port}`,
    `--grpc-addr=127.0.0.1:${grpcPort}`,
    '--metrics-enabled=false',
    '--trace-enabled=false',
    '--log-level=warn',
    `--check-query-cache-enabled=${hasCache}`,
    `--check-iterator-cache-enabled=${hasCache}`,
  ];
  const api = new Api(`http://127.0.0.1:${port}`);
  const command = [program, 'run', ...store, ...flags];
  const { stop } = await startDaemon(command, { killSignal: 'SIGTERM' }, () => api.ok('GET', '/healthz'));

  const name = `OpenFGA ${VERSION}${hasCache ? ' with its cache' : ''}`;
  return { name, api, path: (await filledStore(api, users)) + EVALUATION, bodyOf, stop };
}

/** A permission is an object, since a model may have only a hundred types. */
const bodyOf = (question: Question): object => ({
  subject: evaluationOf(question).subject,
  action: { name: 'holder' },
  resource: { type: 'permission', id: `${question.type}.${question.action}` },
});

async function filledStore(api: Api, users: number): Promise<string> {
  const path = `/stores/${(await api.ok('POST', '/stores', { name: 'bench' })).id}`;
  await api.ok('POST', `${path}/authorization-models`, MODEL);

  const links = times(ROLES, (role) =>
    permissionsOf(role).map(({ type, action }) => ({
      user: `role:${roleNameOf(role)}#assignee`,
      relation: 'holder',
      object: `permission:${type}.${action}`,
    })),
  );
  const assignments = times(users, (user) =>
    rolesOf(user).map((role) => ({
      user: `user:${usernameOf(user)}`,
      relation: 'assignee',
      object: `role:${roleNameOf(role)}`,
    })),
  );
  const tuples = [...links, ...assignments].flat();
  for (let first = 0; first < tuples.length; first += TUPLES_IN_A_WRITE) {
    await api.ok('POST', `${path}/write`, { writes: { tuple_keys: tuples.slice(first, first + TUPLES_IN_A_WRITE) } });
  }
  return path;
}
