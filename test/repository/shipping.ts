import { promote } from '#client';
import type { Api } from '../support/api.js';
import type { Instance } from '../support/instance.js';
import { mirrorOf } from '../support/mirror.js';
import { REPOSITORY } from '../support/server.js';

/** Promotes with the product's own client, as the command line does. */
export const shipper =
  (instanceOf: () => Instance) =>
  (from: Api, to: Api, options = {}) =>
    promote(instanceOf().client(from.company!), instanceOf().client(to.company!), options);

export const idsOf = (conflicts) => conflicts.map(({ errorMessageId }) => errorMessageId);

/** Such as "changed duty Order". */
export const summaryOf = (changes) =>
  changes.map(({ kind, objectType, name }) => [kind, objectType, name].filter(Boolean).join(' '));

/** Each role in force, with the names and levels of its duties, as a consumer of the events has them. */
export async function inForce(api: Api) {
  const { deployed, duties } = mirrorOf(await api.events());
  const named = (id) => `${duties.deployed.get(id).name} ${duties.deployed.get(id).requiredUserLevel}`;
  return Object.fromEntries([...deployed.values()].map(({ name, dutyIds }) => [name, dutyIds.map(named).sort()]));
}

export const editDuty = (api: Api, id: number, fields: object) => api.ok('PUT', `/system/duties/${id}`, fields);

export const exported = async (api: Api, query = '') => (await api.ok('GET', `${REPOSITORY}/bundle${query}`)).bundle;

/** An export as Rolebook once wrote it: with only the duties and modules in use, no keys for those, and no lineage. */
export function inFormat1({ source, commitId, modules, duties, roleTemplates }) {
  const used = (definitions, field: string) =>
    definitions
      .filter(({ name, deleted }) => !deleted && roleTemplates.some((one) => [one[field]].flat().includes(name)))
      .map(({ name, description, requiredUserLevel }) => ({ name, description, requiredUserLevel }));
  return {
    ...{ formatVersion: 1, source, commitId, modules: used(modules, 'module'), duties: used(duties, 'duties') },
    roleTemplates: roleTemplates.map(({ formerKeys, lineage, authors, earlierAuthors, importers, ...rest }) => rest),
  };
}

export const importing = (api: Api, bundle: object, options = {}) =>
  api.post(`${REPOSITORY}/imports`, { bundle, ...options });

export const deploying = (api: Api, commitId, force?) => api.post(`${REPOSITORY}/deployments`, { commitId, force });
export const deploy = (api: Api, commitId) => api.ok('POST', `${REPOSITORY}/deployments`, { commitId });
