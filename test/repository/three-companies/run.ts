import { Random } from '../../support/random.js';
import { PROPERTIES, unshown, type Property } from './checks.js';
import type { Company } from './company.js';
import { Reviews } from './reviews.js';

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
}
