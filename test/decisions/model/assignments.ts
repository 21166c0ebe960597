// Steps on assignments. The model says which are refused.
import { assignmentsOf, END, instancesOf } from '../../support/access.js';
import type { Reply } from '../../support/api.js';
import { ended, judgeChange, judgeNew, REFUSALS, type Dates, type Verdict } from './assignment-rules.js';
import type { Company } from './company.js';
import type { Run } from './run.js';
import { keysIn, kindOf } from './stages.js';
import type { Assignment } from './state.js';
import { someTime } from './times.js';
import { DAY } from './zone.js';

interface Sent {
  validFrom?: string | null;
  validTo?: string | null;
}

function someDates(run: Run, company: Company): Sent {
  const { random } = run;
  const some = (chance: number) => (random.chance(chance) ? someTime(run, company) : random.pick([undefined, null]));
  return { validFrom: some(0.35), validTo: some(0.7) };
}

function meaningOf({ zone, now }: Run, { validFrom, validTo }: Sent): Dates {
  const read = (text: string | null | undefined, edge: 'start' | 'end', forNull: number) =>
    text === undefined ? undefined : text === null ? forNull : zone.read(text, edge);
  return { from: read(validFrom, 'start', now), to: read(validTo, 'end', Infinity) };
}

function isAcceptedAsJudged(run: Run, { status, errorId }: Reply, { refusals }: Verdict, success: number) {
  const allowed = refusals.length > 0 ? refusals.map((refusal) => REFUSALS[refusal]) : [[success, undefined]];
  expect(allowed).toContainEqual([status, errorId]);
  run.meet(`refused: ${refusals.find((refusal) => REFUSALS[refusal][1] === errorId)}`, refusals.length > 0);
  return refusals.length === 0;
}

/** Mostly one that has not ended. */
export function someAssignment({ random, now }: Run, { assignments }: Company): Assignment | undefined {
  return random.pick(random.chance(0.85) ? assignments.filter(({ to }) => to > now) : assignments);
}

const pathOf = ({ ids }: Company, { role, id }: Assignment) => `${assignmentsOf(ids[role])}/${id}`;

/** Mostly of a role that is deployed. */
function someHolding({ random }: Run, { ids, deployed, users }: Company) {
  const everyRole = Object.keys(ids).filter((key) => kindOf(key) === 'role');
  const role = random.pick(random.chance(0.85) ? keysIn(deployed, 'role') : everyRole) ?? everyRole[0];
  return { userId: random.pick(users).userId, role };
}

export async function assign(
  run: Run,
  company: Company,
  { userId, role }: Pick<Assignment, 'userId' | 'role'>,
  sent: Sent,
) {
  const verdict = judgeNew(company, userId, role, meaningOf(run, sent), run.now);
  const reply = await run.send(company, 'POST', assignmentsOf(company.ids[role]), { user: { userId }, ...sent });
  if (!isAcceptedAsJudged(run, reply, verdict, 201)) return false;

  const id = reply.body.userAssignment.userAssignmentId;
  if (verdict.result.id !== 0) {
    expect([id, reply.position]).toEqual([verdict.result.id, company.eventCount]);
    run.meet('an assignment that is already held');
    return false;
  }
  company.assignments.push({ ...verdict.result, id });
}

async function change(run: Run, company: Company, sent: Sent) {
  const held = someAssignment(run, company);
  if (!held) return false;
  // Whether that is refused depends on whether an event has ended it, which the model does not follow.
  if (held.to <= run.now && (meaningOf(run, sent).to ?? Infinity) < held.to) return false;
  const verdict = judgeChange(company, held, meaningOf(run, sent), run.now);
  const reply = await run.send(company, 'PUT', pathOf(company, held), { comment: `Change ${run.serial()}`, ...sent });
  if (!isAcceptedAsJudged(run, reply, verdict, 200)) return false;

  run.meet('a PUT that adds time', verdict.result.to > held.to);
  run.meet('a PUT that ends an assignment', verdict.result.to === run.now);
  run.meet('a PUT that puts off what had started', held.from < run.now && verdict.result.from > run.now);
  Object.assign(held, verdict.result);
}

async function end(run: Run, company: Company) {
  const held = someAssignment(run, company);
  if (!held) return false;
  expect((await run.send(company, 'POST', instancesOf(pathOf(company, held), END))).status).toBe(200);
  Object.assign(held, ended(held, run.now));
}

export const ASSIGNMENT_STEPS = {
  assign: (run: Run, company: Company) => assign(run, company, someHolding(run, company), someDates(run, company)),
  assignAgain: async (run: Run, company: Company) => {
    const held = someAssignment(run, company);
    return held !== undefined && assign(run, company, held, someDates(run, company));
  },
  changeDates: (run: Run, company: Company) => change(run, company, someDates(run, company)),
  endYesterday: (run: Run, company: Company) => change(run, company, { validTo: run.zone.dateAt(run.now - DAY) }),
  putOff: (run: Run, company: Company) => change(run, company, { validFrom: run.zone.dateAt(run.now + DAY) }),
  end,
};
