import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { Api } from '../../support/api.js';
import { freePort } from '../../support/ports.js';
import { templateNumbered } from '../data/templates.js';
import { posting } from '../load/endpoint.js';
import { Generator } from '../load/generator.js';
import { startDaemon, type Daemon } from './daemon.js';
import type { Postgres } from './postgres.js';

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
export function roleCreates(admin: Api): Generator {
  const roleNumbered = (index: number) => {
    const { name, description } = templateNumbered(index);
    return { name, description };
  };
  return new Generator(posting(admin, `/admin/realms/${REALM}/roles`, roleNumbered));
}

/** Asks the database, since the API can only count roles by listing them all. */
export async function countRoles(database: Postgres): Promise<number> {
  const sql = `SELECT count(*) FROM keycloak_role JOIN realm ON realm.id = realm_id WHERE realm.name = '${REALM}'`;
  return Number(await database.query(sql));
}
