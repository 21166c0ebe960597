import assert from 'node:assert/strict';
import { isInstalled } from '../../support/installed.js';
import { builtKeycloak, KEYCLOAK_VERSION } from '../peers/keycloak-build.js';
import { countRoles, roleCreates, startKeycloak, type Keycloak } from '../peers/keycloak.js';
import { startPostgres, type Postgres } from '../peers/postgres.js';
import { assertStored, creates, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, formatted, type Findings } from '../report/figure.js';
import { race } from './race.js';

/** On few cores Keycloak is faster with few connections, so that is reported too. */
const FEW_CONNECTIONS = 8;

export async function createsAgainstKeycloak(plan: Plan): Promise<Findings> {
  for (const command of ['java', 'mvn']) assert(isInstalled(command), `Keycloak needs \`${command}\` on the PATH.`);
  const script = await builtKeycloak();
  const database = await startPostgres();
  try {
    const keycloak = await startKeycloak(script, database);
    return await compare(plan, keycloak, database).finally(keycloak.stop);
  } finally {
    await database.stop();
  }
}

async function compare(plan: Plan, keycloak: Keycloak, database: Postgres): Promise<Findings> {
  const peer = roleCreates(await keycloak.prepare());
  const builtInRoles = await countRoles(database);
  console.error(`  warming Keycloak up for ${plan.keycloakWarmUpSeconds} s`);
  await peer.run({ connections: FEW_CONNECTIONS, seconds: plan.keycloakWarmUpSeconds });

  const { api } = await startRolebook();
  const rolebook = creates(api);
  const terms = { what: 'creates', rolebook, peer, peerName: 'Keycloak' };
  const many = await race(plan, { ...terms, connections: CONNECTIONS, target: atLeast(3) });
  const few = await race(plan, { ...terms, connections: FEW_CONNECTIONS });

  await assertStored(api, rolebook.sent);
  assert.equal((await countRoles(database)) - builtInRoles, peer.sent, 'Keycloak does not hold every role');

  const stored = `It ended with ${formatted(peer.sent)} roles, and Rolebook with ${formatted(rolebook.sent)} templates.`;
  const version = `Keycloak ${KEYCLOAK_VERSION} ran on PostgreSQL ${await database.query('SHOW server_version')}.`;
  return { figures: [...many.figures, ...few.figures], notes: [...many.notes!, ...few.notes!, `${version} ${stored}`] };
}
