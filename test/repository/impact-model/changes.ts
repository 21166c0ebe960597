// Random edits and assignments. The server says whether an edit is allowed: those rules have tests of their own.
import type { Random } from '../../support/random.js';
import { ACTIVATE, ASSIGNMENTS, assignmentsOf, END, PUT_ON_LEAVE, ROLES, run, USERS } from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { DUTIES, REPOSITORY, TEMPLATES } from '../../support/server.js';
import { dutiesOfRoles, EDGES, violationsAmong } from './observed.js';

const PERMISSIONS = ['a:read', 'a:write', 'b:read', 'b:write', 'c:read', 'c:read:1'];
const PERIODS = [
  {},
  {},
  {},
  { validTo: EDGES[1] },
  { validFrom: EDGES[1] },
  { validFrom: EDGES[0] },
  { validFrom: EDGES[0], validTo: EDGES[1] },
];

const some = <Item>(random: Random, items: Item[], most: number) =>
  random.shuffled(items).slice(0, random.between(0, most));

let serial = 0;

export async function edit(random: Random, api: Api, kind?: 'duty' | 'role') {
  const dutyIds = (await api.all(DUTIES)).map(({ dutyId }) => dutyId);
  const roleIds = (await api.all(TEMPLATES)).map(({ roleTemplateId }) => roleTemplateId);
  const [duty, role] = [`${DUTIES}/${random.pick(dutyIds)}`, `${TEMPLATES}/${random.pick(roleIds)}`];
  const name = `Name ${++serial}`;
  const creations = {
    duty: () => api.post(DUTIES, { name, permissions: some(random, PERMISSIONS, 3) }),
    role: () => api.post(TEMPLATES, { name, dutyIds: some(random, dutyIds, 3) }),
  };
  const edits = [
    ...Object.values(creations),
    ...Array(3).fill(() => api.put(duty, { permissions: some(random, PERMISSIONS, 3) })),
    ...Array(4).fill(() => api.put(duty, { conflictsWith: some(random, dutyIds, 2) })),
    ...Array(5).fill(() => api.put(role, { dutyIds: some(random, dutyIds, 3) })),
    ...Array(2).fill(() => api.put(role, { requiredUserLevel: random.pick([200, 200, 300]) })),
    () => api.put(role, { type: random.pick([1, 1, 2]) }),
    () => api.put(duty, { name }),
    () => api.delete(duty),
    () => api.delete(roleIds.length > 4 ? role : duty),
    async () => api.post(`${REPOSITORY}/commits/${(await api.all(`${REPOSITORY}/commits`)).length}/revert`),
  ];
  expect((await (kind ? creations[kind] : random.pick(edits))()).status).toBeLessThan(500);
}

/** Gives whether it met a conflict, having checked that it is refused just where it would add a violation. */
export async function assignSomeone(random: Random, api: Api) {
  const [{ userId }, role] = [random.pick(await api.all(USERS)), random.pick(await api.all(ROLES))];
  if (!role) return false;
  const period = random.pick(PERIODS);
  const send = (more = {}) => api.post(assignmentsOf(role.roleId), { user: { userId }, ...period, ...more });

  const [held, dutiesOf] = [await api.all(ASSIGNMENTS), await dutiesOfRoles(api)];
  const wanted = { userAssignmentId: 0, user: { userId }, role, validFrom: '', validTo: null, ...period };
  const violates = violationsAmong([...held, wanted], dutiesOf).length > violationsAmong(held, dutiesOf).length;
  const { status, errorId, body } = await send();
  const isNew = status === 201 && !held.some((one) => one.userAssignmentId === body.userAssignment.userAssignmentId);
  if (isNew || errorId === 900253) expect(errorId === 900253).toBe(violates);
  if (errorId === 900253 && random.chance(0.5)) expect((await send({ exceptionReason: 'Accepted' })).status).toBe(201);
  return errorId === 900253;
}

export async function changeSomeone(random: Random, api: Api) {
  const [{ userLink }, assignment] = [random.pick(await api.all(USERS)), random.pick(await api.all(ASSIGNMENTS))];
  const user = new URL(userLink).pathname;
  await random.pick([
    () => api.ok('PUT', user, { userLevel: random.pick([200, 300]) }),
    () => run(api, user, random.pick([ACTIVATE, ACTIVATE, PUT_ON_LEAVE])),
    async () => assignment && run(api, new URL(assignment.userAssignmentLink).pathname, END),
  ])();
}
