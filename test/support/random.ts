import { createHash } from 'node:crypto';
import { times } from './times.js';

/** Repeatable choices. Each user names a stream of its own, so that timing cannot shift the choices of another. */
export class Random {
  private draws = 0;

  constructor(private readonly stream: string) {}

  fraction(): number {
    return createHash('sha256').update(`${this.stream}/${this.draws++}`).digest().readUInt32BE() / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  between(lowest: number, highest: number): number {
    return lowest + Math.floor(this.fraction() * (highest - lowest + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }
}

/** Each key as many times as its weight says. */
export function weighted<Key extends string>(weights: Partial<Record<Key, number>>): Key[] {
  return Object.entries(weights).flatMap(([key, weight]) => Array<Key>(weight as number).fill(key as Key));
}

/** The seeds of a model test: the usual number of them, unless ROLEBOOK_MODEL_SEEDS names another. */
export const modelSeeds = (usual: number): number[] =>
  times(Number(process.env.ROLEBOOK_MODEL_SEEDS ?? usual), (index) => index + 1);
