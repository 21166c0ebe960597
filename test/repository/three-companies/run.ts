import { Random, weighted } from '../../faults/random.js';
import { PROPERTIES, unshown, type Property } from './checks.js';
import type { Company } from './company.js';
import { Edits } from './edits.js';
import { TYPES } from './objects.js';
import { promoteAtRandom } from './promotions.js';
import { Reviews } from './reviews.js';

const ACTIONS = weighted({
  create: 3,
  rename: 3,
  swap: 2,
  describe: 2,
  level: 3,
  delete: 2,
  reuseName: 2,
  grant: 4,
  requireModule: 2,
  commit: 4,
  commitSome: 4,
  discard: 2,
  restore: 2,
  revert: 3,
  deploy: 2,
  promote: 14,
});

const TYPES_FOR = {
  ...Object.fromEntries(['create', 'rename', 'swap', 'describe', 'delete', 'reuseName'].map((name) => [name, TYPES])),
  level: ['duty', 'roleTemplate'],
};

/** Three companies, driven by one seed. It throws at the first breach of a property that it watches. */
export class Run {
  readonly random: Random;
  /** The cases that really came about. */
  readonly met = new Set<string>();
  private readonly reviews = new Reviews();
  private readonly trail: string[] = [];

  constructor(
    private readonly seed: number,
    readonly companies: Company[],
    private readonly watched = Object.keys(PROPERTIES),
  ) {
    this.random = new Random(`three companies ${seed}`);
  }

  async steps(count: number) {
    const { random } = this;
    for (let step = 0; step < count; step++) {
      const [company, other] = random.shuffled(this.companies);
      const isBare = TYPES.some((type) => company.live(type).length < 2);
      const action = isBare && random.chance(0.4) ? 'create' : random.pick(ACTIONS);
      await (action === 'promote' ? promoteAtRandom(this, company, other) : this.edit(company, action));
      // Without this, nearly every promotion would run into an uncommitted edit.
      if (action !== 'promote' && random.chance(0.25)) await this.edit(company, 'commit');
    }
  }

  /** One company is backed up, all work on, and then it loses that work while the others keep what it shipped. */
  async stepsLostBy(company: Company, count: number) {
    this.note(`${company.name} is backed up`);
    const restore = await company.backUp();
    const { lastCommitId } = company;
    await this.steps(count);
    if (company.lastCommitId > lastCommitId) this.meet('commits lost in a restore');
    this.note(`${company.name} is restored`);
    await restore();
  }

  async observe(company: Company, learn?: (events) => void) {
    const events = await company.catchUp(learn);
    await this.reviews.read(company);
    if (events.length > 0) this.check('shown', unshown(company, this.reviews));
    return events;
  }

  check(property: Property, findings: Iterable<string>) {
    const found = this.watched.includes(property) ? [...findings] : [];
    if (found.length === 0) return;
    const heading = `Seed ${this.seed} breaks the rule that ${PROPERTIES[property]}.`;
    throw new Error([heading, ...found, '', 'The steps:', ...this.trail].join('\n'));
  }

  meet = (label: string) => void this.met.add(label);
  note = (line: string) => void this.trail.push(line);

  private async edit(company: Company, action: string) {
    const type = TYPES_FOR[action] && this.random.pick(TYPES_FOR[action]);
    const isTaken = await new Edits(company, this.random, this.note)[action](type);
    const events = await this.observe(company);
    if (isTaken && events.length > 0) this.meet(type ? `${action} ${type}` : action);
  }
}
