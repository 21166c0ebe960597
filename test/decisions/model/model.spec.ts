import { CASES } from './cases.js';
import { play } from './play.js';

// One in each zone. If a change to the steps makes them miss a case, find two others.
const SEEDS = [13, 14];

it('answers as the model does, now and for any moment, through drafts, deployments and passing time', async () => {
  const met = new Set<string>();
  for (const seed of SEEDS) for (const label of await play(seed)) met.add(label);
  expect(CASES.filter((label) => !met.has(label))).toEqual([]);
}, 240_000);
