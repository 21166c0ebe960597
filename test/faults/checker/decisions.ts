import type { Check, Write } from '../history.js';
import type { Clocks } from './clocks.js';
import type { Replay } from './replay.js';
import { Revocations } from './revocations.js';
import type { Violations } from './violation.js';

export function* checkDecisions(checks: Check[], writes: Write[], replay: Replay, clocks: Clocks): Violations {
  const changeEnds = new Set(replay.log.map(({ changeEnd }) => changeEnd));
  const revocations = new Revocations(writes, replay);

  for (const check of checks) {
    const { outcome, username, permission, instance, position = NaN, mustReflect, isAllowed } = check;
    if (outcome !== 'done') continue;
    const what = `${permission} for ${username}, on instance ${instance} at ${position}`;
    if (position < mustReflect) yield ['stale check', `${what}, after an acknowledgement at ${mustReflect}`];

    const { possibly, certainly } = clocks.timelyFor(check);
    const allows = (isTimely?: typeof possibly) => replay.access.allows(check, position, isTimely);
    if (!changeEnds.has(position)) yield ['wrong decision', `${what}, where no change ends`];
    else if (isAllowed && !allows()) yield ['wrong decision', `${what}: true`];
    else if (isAllowed && !allows(possibly)) yield ['allowed outside its dates', what];
    else if (!isAllowed && allows(certainly)) yield ['wrong decision', `${what}: false`];

    const revocation = isAllowed && revocations.bindingOn(check);
    if (revocation) {
      const { write, position: revokedAt } = revocation;
      yield ['allowed after revocation', `${what}: revoked at ${revokedAt} by ${write?.kind} ${write?.token}`];
    }
  }
}
