import { CASES } from './cases.js';
import { play } from './play.js';

const SEEDS = Array.from({ length: Number(process.env.ROLEBOOK_MODEL_SEEDS ?? 4) }, (_, index) => index + 1);

const met = new Set<string>();

it.each(SEEDS)(
  'answers as the model does with seed %i',
  async (seed) => {
    for (const label of await play(seed)) met.add(label);
  },
  120_000,
);

it('has reached every case', () => expect(CASES.filter((label) => !met.has(label))).toEqual([]));
