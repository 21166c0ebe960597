// The times that steps send, and the step that lets time pass.
import type { Company } from './company.js';
import type { Run } from './run.js';
import { DAY, HOUR, iso } from './zone.js';

export const SOON = 30 * DAY;

/** A date or a time in one of its forms, mostly near now, a change of the clocks, or another assignment's edge. */
export function someTime({ random, zone, now }: Run, { assignments }: Company): string {
  const change = zone.changes.find((one) => Math.abs(one - now) < 10 * DAY)!;
  const edges = assignments.flatMap(({ from, to }) => [from, to]).filter((edge) => edge > now && edge < Infinity);
  const near = now + random.between(-12, 60) * HOUR;
  return random.pick([
    zone.dateAt(near),
    zone.dateAt(change),
    zone.dateAt(change - HOUR),
    zone.dateAt(change + random.pick([-DAY, DAY])),
    zone.dateAt(now + random.between(28, 33) * DAY),
    zone.timeAt(near),
    // Within an hour of the change by the clock on the wall, which takes in what is skipped or comes twice.
    iso(Date.parse(`${zone.timeAt(change - 1)}Z`) + 1 + random.between(-2, 2) * (HOUR / 2)).slice(0, -1),
    iso(near + 5.5 * HOUR).replace('Z', '+05:30'),
    iso(now + random.pick([-1, 0, 1, 2, HOUR])),
    iso(now + SOON + random.pick([0, 1])),
    iso(random.pick([near, ...edges])),
  ]);
}

/** It mostly stops a millisecond before an answer changes by itself, and the next time at that very instant. */
export async function passTime(run: Run) {
  const { random, now, horizon } = run;
  const assignments = run.companies.flatMap((company) => company.assignments);
  const edges = assignments.flatMap(({ from, to }) => [from, to, to - SOON]);
  const ahead = edges.filter((edge) => edge > now && edge <= horizon);

  if (edges.includes(now + 1)) await run.moveTo(now + 1);
  else if (ahead.length > 0 && random.chance(0.85)) await run.moveTo(random.pick(ahead) - 1);
  else await run.moveTo(now + random.between(1, Math.max(1, horizon - now)));

  for (const { from, to } of assignments) {
    run.meet('the instant of a start', from === run.now);
    run.meet('the instant of an expiry', to === run.now);
    run.meet('the millisecond before an expiry', to === run.now + 1);
  }
}
