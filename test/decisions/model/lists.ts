// Compares grants, assignments, named filters and the example consumer with the model.
import { heldByConsumer, heldInGrants } from '../../events/held.js';
import { ASSIGNMENTS, GRANTS } from '../../support/access.js';
import { TEMPLATES } from '../../support/server.js';
import { endOf, type Company } from './company.js';
import type { Run } from './run.js';
import { keysIn } from './stages.js';
import { grantsAt, hindranceOf, statusOf, userOf, type Assignment } from './state.js';
import { SOON } from './times.js';
import { iso } from './zone.js';

const lines = (items: object[]) => items.map((item) => JSON.stringify(item)).sort();
const filtered = (path: string, filter: string) => `${path}?$filter=${encodeURIComponent(filter)}`;

function expectedGrants(company: Company, time: number) {
  const state = company.stateAt(time);
  return grantsAt(state, time).map((path) => company.grant(path, state));
}

export async function compareGrants(run: Run, company: Company) {
  const [grants, expected] = [await company.api.all(GRANTS), expectedGrants(company, run.now)];
  expect(lines(grants)).toEqual(lines(expected));
  company.witnessed.set(run.now, grants);
  run.meet(
    'a grant without a permission',
    expected.some(({ permission }) => permission === null),
  );

  const { events } = await company.api.ok('GET', `/system/events?after=${company.eventCount}&$top=$max`);
  for (const event of events) company.consumer.take(event);
  company.eventCount += events.length;
  expect(heldByConsumer(company.consumer, new Date(run.now))).toEqual(heldInGrants(grants));
  return grants;
}

export async function compareAsOf({ now, zone, meet }: Run, company: Company, asOf: string) {
  const time = zone.read(asOf, 'start');
  const grants = await company.api.all(`${GRANTS}?asOf=${encodeURIComponent(asOf)}`);
  expect({ asOf, grants: lines(grants) }).toEqual({ asOf, grants: lines(expectedGrants(company, time)) });
  expect({ asOf, held: heldByConsumer(company.consumer, new Date(time)) }).toEqual({
    asOf,
    held: heldInGrants(grants),
  });

  // The past never changes: this is what the server itself said at the time.
  if (company.witnessed.has(time)) expect({ asOf, grants }).toEqual({ asOf, grants: company.witnessed.get(time) });
  const differs = lines(grants).join() !== lines(company.witnessed.get(now)!).join();
  meet(`other grants in the ${time < now ? 'past' : 'future'}`, differs && grants.length > 0);
}

export async function compareAssignments({ now, meet }: Run, company: Company) {
  const { api, assignments, ids, deployed, stages } = company;
  const [all, open, inForce, expiringSoon, unassigned] = await Promise.all([
    api.all(filtered(ASSIGNMENTS, 'Status gt 0')),
    api.all(ASSIGNMENTS),
    api.all(filtered(ASSIGNMENTS, 'InForce')),
    api.all(filtered(ASSIGNMENTS, 'ExpiringSoon')),
    api.all(filtered(TEMPLATES, 'Unassigned')),
  ]);

  const expected = assignments.map((one) => ({
    userAssignmentId: one.id,
    status: statusOf(one, now),
    validFrom: iso(one.from),
    validTo: endOf(one.to),
    user: { userId: one.userId, username: userOf(company, one.userId).username },
    role: { roleId: ids[one.role], name: deployed[one.role]?.name ?? null },
    isInForce: hindranceOf(company, one, now) === null,
    notInForceBecause: hindranceOf(company, one, now),
  }));
  expect(all).toMatchObject(expected);
  for (const { notInForceBecause } of expected) meet(`not in force: ${notInForceBecause}`, notInForceBecause !== null);

  const unended = assignments.filter(({ to }) => to > now);
  const idsOf = (listed) => listed.map(({ userAssignmentId }) => userAssignmentId);
  const idsWhere = (holds: (one: Assignment) => boolean) => unended.filter(holds).map(({ id }) => id);
  const idleRoles = keysIn(stages.working, 'role').filter((key) => !unended.some(({ role }) => role === key));
  expect({
    open: idsOf(open),
    inForce: idsOf(inForce),
    expiringSoon: idsOf(expiringSoon),
    unassigned: unassigned.map(({ name }) => name).sort(),
  }).toEqual({
    open: idsWhere(() => true),
    inForce: idsWhere((one) => hindranceOf(company, one, now) === null),
    expiringSoon: idsWhere(({ to }) => to - now <= SOON),
    unassigned: idleRoles.map((key) => stages.working[key]!.name).sort(),
  });
  meet(
    'an expiry in exactly 30 days',
    unended.some(({ to }) => to - now === SOON),
  );
  return all;
}
