import { assign } from './assignments.js';
import { compareChecks, compareSearches, searchesOf } from './checks.js';
import type { Company } from './company.js';
import { compareAsOf, compareAssignments, compareGrants } from './lists.js';
import { Run } from './run.js';
import { keysIn } from './stages.js';
import { companyFor, concernedBy, DECK, HARMLESS_STEPS, STEPS, type StepName } from './steps.js';
import { createUser } from './users.js';
import { DAY, HOUR, iso } from './zone.js';

const [DAYS_BEFORE, DAYS_AFTER] = [3, 3];

/** The server's last answers about each company. */
const answers = new WeakMap<Company, unknown>();

/** Plays a seed across both changes of its zone's clocks. Gives the cases met, or throws with the steps so far. */
export async function play(seed: number, executable?: string) {
  const run = new Run(seed, executable);
  try {
    await run.start(run.zone.changes[0] - (DAYS_BEFORE + 1) * DAY);
    await furnish(run);
    for (const change of run.zone.changes) await liveThrough(run, change);
    await compareEverything(run);
    await run.restartWithoutReadModel();
    await compareEverything(run);
    return run.met;
  } catch (error) {
    const story = [`Seed ${seed}, in ${run.zone.name}, after these steps:`, ...run.trail, '', (error as Error).message];
    throw new Error(story.join('\n'), { cause: error });
  } finally {
    await run.instance.kill();
  }
}

async function furnish(run: Run) {
  for (let count = 0; count < 4; count++) {
    await STEPS.createDuty(run);
    await STEPS.createRole(run);
  }
  for (let count = 0; count < 3; count++) for (const company of run.companies) await createUser(run, company);
  await STEPS.commit(run, run.companies[0]);
  await STEPS.promoteToDeployed(run);
}

async function liveThrough(run: Run, change: number) {
  const start = change - DAYS_BEFORE * DAY;
  await run.moveTo(start);
  for (const company of run.companies) {
    await hireForTheDayOf(change, run, company);
    await compareNow(run, company);
  }

  for (const [index, name] of run.random.shuffled(DECK).entries()) {
    run.horizon = start + Math.round(((DAYS_BEFORE + DAYS_AFTER) * DAY * (index + 1)) / DECK.length);
    await take(run, name, companyFor(name, run));
  }
  await run.moveTo(Math.max(run.now, run.horizon));
  for (const company of run.companies) await compareNow(run, company);
}

/** A new user gets a role for just the day that is an hour short or long. */
async function hireForTheDayOf(change: number, run: Run, company: Company) {
  const { zone, random } = run;
  const day = [change - HOUR, change].map((time) => zone.dateAt(time)).find((one) => zone.hoursOf(one).length !== 24)!;
  const [userId, role] = [await createUser(run, company, 400), random.pick(keysIn(company.deployed, 'role'))];
  const isAssigned = role && (await assign(run, company, { userId, role }, { validFrom: day, validTo: day })) !== false;
  run.meet(`a day of ${zone.hoursOf(day).length} hours in ${zone.name}`, isAssigned === true);
}

async function take(run: Run, name: StepName, company: Company) {
  const isDone = (await STEPS[name](run, company)) !== false;
  run.meet(name, isDone);
  for (const concerned of concernedBy(name, run, company)) {
    const before = answers.get(concerned);
    await compareNow(run, concerned);
    if (name in HARMLESS_STEPS || !isDone) expect(answers.get(concerned)).toEqual(before);
  }
}

async function compareNow(run: Run, company: Company) {
  company.remember(run.now);
  const { sampling } = run;
  const comparisons = [
    compareChecks(run, company),
    compareGrants(run, company),
    compareAssignments(run, company),
    compareSearches(run, company, sampling.pick(searchesOf(company))),
  ];
  answers.set(company, await Promise.all(comparisons));
  await compareAsOf(run, company, iso(sampling.pick([...company.witnessed.keys(), ...company.boundaries])));
}

/** Now, every earlier moment, each side of every boundary, and the days on which the clocks change. */
async function compareEverything(run: Run) {
  const { zone, now, sampling } = run;
  for (const company of run.companies) {
    await compareNow(run, company);
    for (const question of sampling.shuffled(searchesOf(company)).slice(0, 20)) {
      await compareSearches(run, company, question);
    }

    const edges = [...company.witnessed.keys(), ...company.boundaries, now + 90 * DAY];
    const instants = new Set(edges.flatMap((edge) => [edge - 1, edge, edge + 1]));
    const days = zone.changes.flatMap((change) => [change - DAY, change, change + DAY]);
    const local = days.flatMap((day) => [zone.dateAt(day), `${zone.dateAt(day)}T12:00:00.000`]);
    for (const asOf of [...[...instants].map(iso), ...local]) await compareAsOf(run, company, asOf);
  }
}
