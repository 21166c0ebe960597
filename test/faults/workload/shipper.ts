import { setTimeout as sleep } from 'node:timers/promises';
import { promote } from '#client';
import { withTimeout } from '#runtime';
import type { Instance } from '../../support/instance.js';
import { Random } from '../../support/random.js';
import { IMPORTS, REPOSITORY } from '../../support/server.js';
import { TARGET, type History, type Outcome, type Shipment } from '../history.js';
import type { Acknowledged } from './acknowledged.js';
import { outcomeIn } from './requests.js';

const PATIENCE_MS = 15_000;
const MAX_ATTEMPTS = 3;
const MAX_PAUSE_MS = 5000;

/** Takes a company's commits to the target: by a promotion, or by exporting a bundle and importing it. */
export class Shipper {
  private readonly random: Random;
  private count = 0;

  constructor(
    private readonly kind: Shipment['kind'],
    seed: number,
    private readonly instances: Instance[],
    private readonly source: Acknowledged,
    private readonly history: History,
  ) {
    this.random = new Random(`s${seed}${kind}`);
  }

  async operate(): Promise<void> {
    const began = performance.now();
    // Now and then an older one, as from a pipeline that was overtaken.
    const commitId = this.random.pick(this.source.commitIds.slice(this.random.chance(0.2) ? -8 : -1));
    if (commitId) {
      const shipment: Shipment = { kind: this.kind, commitId, outcome: 'unknown' };
      this.history.shipments.push(shipment);
      const shipping = this.kind === 'promotion' ? this.promote(commitId) : this.import(commitId);
      shipment.outcome = await withTimeout(shipping, PATIENCE_MS).catch(() => 'unknown' as const);
    }
    // A bundle grows with the company, and must not crowd out all else.
    await sleep(Math.min(200 + 3 * (performance.now() - began), MAX_PAUSE_MS));
  }

  /** It has several steps, so no failure tells that none of them was taken. */
  private async promote(commitId: number): Promise<Outcome> {
    const clientOf = (company: string) => this.random.pick(this.instances).client(company);
    await promote(clientOf(this.source.company), clientOf(TARGET), { commitId });
    return 'done';
  }

  private async import(commitId: number): Promise<Outcome> {
    const apiOf = (company: string) => this.random.pick(this.instances).api.in(company);
    const bundle = await apiOf(this.source.company).ok('GET', `${REPOSITORY}/bundle?commitId=${commitId}`);
    const headers = { 'idempotency-key': `import-${++this.count}` };

    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const outcome = await apiOf(TARGET)
        .post(IMPORTS, { import: bundle }, headers)
        .then(outcomeIn, () => 'unknown' as const);
      if (outcome === 'done' || (outcome === 'refused' && attempt === 0)) return outcome;
    }
    return 'unknown';
  }
}
