import { promote } from '#client';
import type { Api } from '../support/api.js';
import type { Instance } from '../support/instance.js';
import { mirrorOf } from '../support/mirror.js';
import { REPOSITORY } from '../support/server.js';

export const V2 = '$useMinimumVersion=2';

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

export const exported = async (api: Api, query = '') =>
  (await api.ok('GET', `${REPOSITORY}/bundle?${V2}${query}`)).bundle;

export const importing = (api: Api, bundle: object, options = {}) =>
  api.post(`${REPOSITORY}/imports?${V2}`, { bundle, ...options });

export const deploying = (api: Api, commitId, force?) => api.post(`${REPOSITORY}/deployments`, { commitId, force });
export const deploy = (api: Api, commitId) => api.ok('POST', `${REPOSITORY}/deployments`, { commitId });
