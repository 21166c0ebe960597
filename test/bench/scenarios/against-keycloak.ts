import {
  builtKeycloak,
  countRoles,
  KEYCLOAK_VERSION,
  roleCreates,
  startKeycloak,
  type Keycloak,
} from '../peers/keycloak.js';
import { startPostgres, type Postgres } from '../peers/postgres.js';
import { assertStoredOf, endlessCreates, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, FEW_CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, type Findings } from '../report/figure.js';
import { race } from './race.js';

export async function createsAgainstKeycloak(plan: Plan): Promise<Findings> {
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
  const rolebook = endlessCreates(api);
  const terms = { what: 'creates', rolebook, peer, peerName: 'Keycloak' };
  const many = await race(plan, { ...terms, connections: CONNECTIONS, target: atLeast(5) });
  const few = await race(plan, { ...terms, connections: FEW_CONNECTIONS });

  await assertStoredOf(api, rolebook);
  peer.assertCarriedOut((await countRoles(database)) - builtInRoles);

  const version = `Keycloak ${KEYCLOAK_VERSION} ran on PostgreSQL ${await database.query('SHOW server_version')}.`;
  return { figures: [...many, ...few], notes: [version] };
}
