import { ApprovalAwaited, promote, RolebookClient } from '#client';
import type { Api } from '../../support/api.js';
import { ALL_PERMISSIONS, REPOSITORY, secretOf, useServer } from '../../support/server.js';
import { times } from '../../support/times.js';

const PEOPLE = ['ann', 'bob', 'cat', 'pipeline'] as const;

type Who = (typeof PEOPLE)[number];
export type Company = Record<Who, Api>;

export const approving = (api: Api, commitId, body?) => api.post(`${REPOSITORY}/commits/${commitId}/approvals`, body);
export const approve = (api: Api, commitId) => api.ok('POST', `${REPOSITORY}/commits/${commitId}/approvals`);
export const pending = (api: Api) => api.all(`${REPOSITORY}/pending-deployments`);

/** A server with this many companies that need approvals and as many that do not, and four people with every right. */
export function useCompanies(count: number) {
  const server = useServer({
    companies: 2 * count,
    clients: [
      ...PEOPLE.map((clientId) => ({ clientId })),
      { clientId: 'ann-elsewhere', userId: 100001 },
      { clientId: 'unapproving', permissions: ALL_PERMISSIONS.filter((one) => one !== 'repository:approve') },
    ],
    env: { ROLEBOOK_APPROVAL_COMPANIES: times(count, (index) => `c${index + 1}`).join() },
  });

  const logins = {} as Company;
  beforeAll(async () => {
    for (const who of PEOPLE) logins[who] = await server.as(who);
  });

  const taken = { guarded: 0, plain: count };
  function company(kind: keyof typeof taken) {
    const name = `C${++taken[kind]}`;
    return Object.fromEntries(PEOPLE.map((who) => [who, logins[who].in(name)])) as Company;
  }

  /** Ann has committed the role Buyer with the duty Order. */
  async function withBuyer(kind: keyof typeof taken) {
    const made = company(kind);
    const order = await made.ann.createDuty('Order');
    const buyer = await made.ann.createTemplate('Buyer', {}, [order]);
    await made.ann.commit();
    return { ...made, order, buyer };
  }

  /** Gives the promotion, or the approval that it awaits. */
  function ship(who: Who, from: Company, to: Company, options = {}) {
    const login = { url: server.instance.url, clientId: who, clientSecret: secretOf(who) };
    const [source, target] = [from, to].map(({ ann: { company } }) => new RolebookClient({ ...login, company }));
    return promote(source, target, options).catch((error) =>
      error instanceof ApprovalAwaited ? error : Promise.reject(error),
    );
  }

  /** By the pipeline, with Bob's approval. */
  async function shipApproved(from: Company, to: Company) {
    await approve(to.bob, (await ship('pipeline', from, to)).commitId);
    await ship('pipeline', from, to);
  }

  return { server, company, withBuyer, ship, shipApproved };
}
