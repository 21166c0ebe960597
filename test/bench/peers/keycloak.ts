import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { Api } from '../../support/api.js';
import { freePort } from '../../support/ports.js';
import { serialTemplate } from '../data/templates.js';
import { posting } from '../load/endpoint.js';
import { Wrk } from '../load/wrk.js';
import { startDaemon, type Daemon } from './daemon.js';
import { fetched } from './fetched.js';
import type { Postgres } from './postgres.js';

export const KEYCLOAK_VERSION = '26.7.3';
const REALM = 'bench';
const FLAGS = [
  '--optimized',
  '--cache=local',
  '--http-enabled=true',
  '--hostname-strict=false',
  '--http-host=127.0.0.1',
];

export interface Keycloak extends Daemon {
  /** Makes an empty realm, and gives an admin's access with a token that outlasts the run. */
  prepare(): Promise<Api>;
}

/** The path of `kc.sh`. */
export async function builtKeycloak(): Promise<string> {
  const name = `keycloak-${KEYCLOAK_VERSION}`;
  const artifact = `org.keycloak:keycloak-quarkus-dist:${KEYCLOAK_VERSION}:tar.gz`;
  const scriptIn = (folder: string) => join(folder, name, 'bin/kc.sh');
  const commandsIn = (folder: string) => [
    ['mvn', '--batch-mode', '--quiet', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${folder}`],
    ['tar', '-xzf', `keycloak-quarkus-dist-${KEYCLOAK_VERSION}.tar.gz`],
    [scriptIn(folder), 'build', '--db=postgres'],
  ];
  return scriptIn(await fetched(name, commandsIn));
}

export async function startKeycloak(script: string, database: Postgres): Promise<Keycloak> {
  const [port, password] = [await freePort(), randomUUID()];
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...process.env,
    KC_DB_URL: database.jdbcUrl,
    KC_DB_USERNAME: database.user,
    KC_DB_PASSWORD: database.password,
    KC_BOOTSTRAP_ADMIN_USERNAME: 'admin',
    KC_BOOTSTRAP_ADMIN_PASSWORD: password,
  };
  const command = [script, 'start', ...FLAGS, `--http-port=${port}`];
  const { stop } = await startDaemon(command, { env, killSignal: 'SIGTERM' }, () => logIn(url, password));

  const prepare = async () => {
    const admin = await logIn(url, password);
    await admin.ok('PUT', '/admin/realms/master', { accessTokenLifespan: 3600 });
    await admin.ok('POST', '/admin/realms', { realm: REALM, enabled: true });
    return logIn(url, password);
  };
  return { prepare, stop };
}

async function logIn(url: string, password: string): Promise<Api> {
  const form = new URLSearchParams({ grant_type: 'password', client_id: 'admin-cli', username: 'admin', password });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const reply = await new Api(url).post('/realms/master/protocol/openid-connect/token', `${form}`, headers);
  assert.equal(reply.status, 200, `Keycloak refused the login: ${reply.text}`);
  return new Api(url, reply.body.access_token);
}

/** A role has no level, and keeping one as an attribute would cost Keycloak a second row. */
export function roleCreates(admin: Api): Wrk {
  const roleNumbered = (index: number) => {
    const { name, description } = serialTemplate(index);
    return { name, description };
  };
  return new Wrk(posting(admin, `/admin/realms/${REALM}/roles`, roleNumbered));
}

/** Asks the database, since the API can only count roles by listing them all. */
export async function countRoles(database: Postgres): Promise<number> {
  const sql = `SELECT count(*) FROM keycloak_role JOIN realm ON realm.id = realm_id WHERE realm.name = '${REALM}'`;
  return Number(await database.query(sql));
}
