import { REFUSALS } from './assignment-rules.js';
import { STEPS } from './steps.js';
import { ZONES } from './zone.js';

const HINDRANCES = ['ended', 'notYetActive', 'userNotActive', 'roleForUnit', 'userBelowLevel'];

/** What the seeds of a suite must reach between them, for its passing to mean something. */
export const CASES = [
  ...Object.keys(STEPS),
  ...Object.keys(REFUSALS).map((refusal) => `refused: ${refusal}`),
  ...[...HINDRANCES, 'roleNotDeployed'].map((hindrance) => `not in force: ${hindrance}`),
  ...[...HINDRANCES, 'granted', 'notGranted', 'unknownUser', 'notPermission'].map((reason) => `explained: ${reason}`),
  ...['several users', 'several actions', 'every id', 'some ids'].map((found) => `a search that finds ${found}`),
  ...['adds time', 'ends an assignment', 'puts off what had started'].map((effect) => `a PUT that ${effect}`),
  ...ZONES.flatMap(({ name }) => [23, 25].map((hours) => `a day of ${hours} hours in ${name}`)),
  'a deployment short of the last commit',
  'a deployment of a commit that is overtaken',
  'a deployment of what was promoted to an earlier stage',
  'a deactivation that ends an assignment',
  'an assignment that is already held',
  'a grant without a permission',
  'the instant of a start',
  'the instant of an expiry',
  'the millisecond before an expiry',
  'an expiry in exactly 30 days',
  'other grants in the past',
  'other grants in the future',
];
