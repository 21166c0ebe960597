import { promote, type Promotion, type PromotionOptions, type PromotionSource, type PromotionTarget } from '#client';
import { oneOf } from '#rambase';
import { digestOf } from '#runtime';
import type { Visit } from '../visit.js';

const STEPS = ['exportBundle', 'importBundle', 'deploy'] as const;

const otherCompanies = ({ context, company }: Visit): string[] =>
  context.session!.client.companies.filter((other) => other !== company);

export const promotionTargets = (visit: Visit): string[] =>
  STEPS.every((step) => visit.maySubmit(step)) ? otherCompanies(visit) : [];

/** The promotion that a page's query names. Without a `commitId`, it is of the newest commit. */
export class RequestedPromotion {
  readonly to: string;
  readonly force: boolean;
  private readonly commitId: number | undefined;

  constructor(private readonly visit: Visit) {
    for (const step of STEPS) visit.require(step);

    const { query } = visit.context;
    this.to = oneOf('to', query.text('to') ?? '', otherCompanies(visit));
    this.force = query.flag('force');
    this.commitId = query.integer('commitId');
  }

  run(options: Pick<PromotionOptions, 'dryRun' | 'commitId'>): Promise<Promotion> {
    const { visit, to: company, commitId, force } = this;
    const source: PromotionSource = {
      exportBundle: async (commitId) => (await visit.ask('exportBundle', [], { query: { commitId } })).bundle,
      recordDeployment: (commitId) => visit.ask('deploy', [commitId]),
    };
    const target: PromotionTarget = {
      importBundle: async (bundle, how) => (await visit.ask('importBundle', [{ bundle, ...how }], { company })).import,
    };
    return promote(source, target, { commitId, force, ...options });
  }
}

/** Differs if the target has moved on in a way that the preview would show, so that force overwrites nothing unseen. */
export const fingerprintOf = ({ commitId, changes, overridden }: Promotion): string =>
  digestOf(JSON.stringify([commitId, changes, overridden]));
