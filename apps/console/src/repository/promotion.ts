import { isMainThread } from 'node:worker_threads';
import { api } from '#api';
import { promote, type Promotion, type PromotionOptions } from '#client';
import { oneOf } from '#rambase';
import { digestOf, TooHeavy } from '#runtime';
import type { Visit } from '../http/index.js';
import { impactOfCommit } from './impact.js';

const STEPS_IN_SOURCE = [api.bundles.excerpt, api.repository.deploy];

const CHOICES = ['force', 'keepNewer', 'prune'] as const;

const otherCompanies = ({ companies, company }: Visit): string[] => companies.filter((other) => other !== company);

export const promotionTargets = (visit: Visit): string[] =>
  STEPS_IN_SOURCE.every((step) => visit.maySubmit(step))
    ? otherCompanies(visit).filter((company) => visit.may(api.bundles.import, company))
    : [];

/** The promotion that a page's query names. Without a `commitId`, it is of the newest commit. */
export class RequestedPromotion {
  readonly to: string;
  readonly choices: Partial<Record<(typeof CHOICES)[number], true>>;
  private readonly commitId: number | undefined;

  constructor(private readonly visit: Visit) {
    for (const step of STEPS_IN_SOURCE) visit.require(step);

    const { query } = visit.context;
    this.to = oneOf('to', query.text('to') ?? '', otherCompanies(visit));
    visit.require(api.bundles.import, this.to);
    this.choices = Object.fromEntries(CHOICES.filter((name) => query.flag(name)).map((name) => [name, true]));
    this.commitId = query.integer('commitId');
  }

  run(options: Pick<PromotionOptions, 'dryRun' | 'commitId'>): Promise<Promotion> {
    // It takes many steps, each light by itself, and one that found itself too heavy could not undo those before it.
    if (isMainThread) throw new TooHeavy();

    const { visit, commitId, choices } = this;
    const target = visit.in(this.to);
    return promote(
      {
        exportExcerpt: async (query) => (await visit.ask(api.bundles.excerpt, [query])).excerpt,
        impact: async (commitId) => (await impactOfCommit(visit, commitId)).impact,
        recordDeployment: (commitId) => visit.ask(api.repository.deploy, [{ commitId }]),
      },
      {
        drift: async (source, options) =>
          (await target.ask(api.bundles.drift, [], { query: { ...source, ...options } })).drift,
        importObjects: async (bundle, how) => (await target.ask(api.bundles.import, [{ bundle, ...how }])).import,
      },
      { commitId, ...choices, ...options },
    );
  }
}

/** Differs if the target has moved on in a way that the preview would show, so that force overwrites nothing unseen. */
export const fingerprintOf = ({ commitId, objectChanges, overridden }: Promotion): string =>
  digestOf(JSON.stringify([commitId, objectChanges, overridden]));
