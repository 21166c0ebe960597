import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api } from '../../support/api.js';
import { freePort } from '../../support/ports.js';
import { temporaryFolder } from '../../support/processes.js';
import { permissionsOf, roleNameOf, ROLES, rolesOf, type Question } from '../data/company.js';
import { EVALUATION, evaluationOf, type Checker } from './checker.js';
import { startDaemon, type Daemon } from './daemon.js';
import { fetched } from './fetched.js';

const VERSION = '0.55.0';
const BUILD = `cerbos-${process.platform}-${process.arch}`;

/** Cerbos keeps no users, so each request brings the user's roles. */
export async function startCerbos(): Promise<Checker & Daemon> {
  const folder = await fetched(`cerbos-${VERSION}`, () => [
    ['npm', 'pack', `@cerbos/${BUILD}@${VERSION}`],
    ['tar', '-xzf', `cerbos-${BUILD}-${VERSION}.tgz`],
  ]);
  const [port, grpcPort] = [await freePort(), await freePort()];
  const settings = [
    'telemetry.disabled=true',
    `server.httpListenAddr=127.0.0.1:${port}`,
    `server.grpcListenAddr=127.0.0.1:${grpcPort}`,
    'storage.driver=disk',
    `storage.disk.directory=${policyFolder()}`,
  ];
  const api = new Api(`http://127.0.0.1:${port}`);
  const command = [
    join(folder, 'package', BUILD),
    'server',
    '--log-level=warn',
    ...settings.map((one) => `--set=${one}`),
  ];
  const { stop } = await startDaemon(command, { killSignal: 'SIGTERM' }, () => api.ok('GET', '/_cerbos/health'));
  return { name: `Cerbos ${VERSION}`, api, path: EVALUATION, bodyOf, stop };
}

function bodyOf(question: Question): object {
  const { subject, ...rest } = evaluationOf(question);
  return { subject: { ...subject, properties: { 'cerbos.roles': rolesOf(question.user).map(roleNameOf) } }, ...rest };
}

/** A policy for each type of resource, with a rule for each action. */
function policyFolder(): string {
  const holders: Record<string, Record<string, string[]>> = {};
  for (let role = 0; role < ROLES; role++) {
    for (const { type, action } of permissionsOf(role)) ((holders[type] ??= {})[action] ??= []).push(roleNameOf(role));
  }

  const folder = temporaryFolder();
  for (const [resource, actions] of Object.entries(holders)) {
    const rules = Object.entries(actions).map(([name, roles]) => ({ actions: [name], effect: 'EFFECT_ALLOW', roles }));
    const policy = { apiVersion: 'api.cerbos.dev/v1', resourcePolicy: { version: 'default', resource, rules } };
    writeFileSync(join(folder, `${resource}.json`), JSON.stringify(policy));
  }
  return folder;
}
