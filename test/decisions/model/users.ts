// Steps on users.
import { ACTIVATE, DEACTIVATE, instancesOf, PUT_ON_LEAVE, USERS } from '../../support/access.js';
import { ended } from './assignment-rules.js';
import { someAssignment } from './assignments.js';
import type { Company } from './company.js';
import type { Run } from './run.js';
import { ACTIVE, INACTIVE, ON_LEAVE, userOf, type User } from './state.js';

export const USERNAMES = ['ann', 'Bo', 'cy@example.com', 'åse', 'dee', 'eli'];

/** It may have been another user's. */
const freeUsername = ({ random }: Run, { users }: Company) =>
  random.pick(USERNAMES.filter((one) => !users.some(({ username }) => username === one)));

export async function createUser(run: Run, company: Company, userLevel = run.random.pick([200, 300])) {
  const username = freeUsername(run, company);
  const { body } = await run.send(company, 'POST', USERS, { name: 'Example', userLevel, authentication: { username } });
  company.users.push({ userId: body.user.userId, username, userLevel, status: ACTIVE });
  return body.user.userId as number;
}

/** Mostly one who has something to lose. */
function someUser(run: Run, company: Company) {
  const held = someAssignment(run, company);
  return held ? userOf(company, held.userId) : run.random.pick(company.users);
}

async function updateUser(run: Run, company: Company, fields: Partial<User>) {
  const user = someUser(run, company);
  const { username, userLevel } = fields;
  const body = { userLevel, authentication: username && { username } };
  expect((await run.send(company, 'PUT', `${USERS}/${user.userId}`, body)).status).toBe(200);
  Object.assign(user, fields);
}

async function setStatus(run: Run, company: Company, operation: number, status: number) {
  const away = company.users.filter((one) => one.status !== ACTIVE);
  const user = status === ACTIVE && away.length > 0 ? run.random.pick(away) : someUser(run, company);
  expect((await run.send(company, 'POST', instancesOf(`${USERS}/${user.userId}`, operation))).status).toBe(200);
  user.status = status;
  if (status !== INACTIVE) return;
  for (const held of company.assignments.filter(({ userId }) => userId === user.userId)) {
    run.meet('a deactivation that ends an assignment', held.to > run.now);
    Object.assign(held, ended(held, run.now));
  }
}

export const USER_STEPS = {
  setUserLevel: (run: Run, company: Company) =>
    updateUser(run, company, { userLevel: run.random.pick([100, 199, 200, 299, 300, 500]) }),
  renameUser: (run: Run, company: Company) => updateUser(run, company, { username: freeUsername(run, company) }),
  putOnLeave: (run: Run, company: Company) => setStatus(run, company, PUT_ON_LEAVE, ON_LEAVE),
  deactivate: (run: Run, company: Company) => setStatus(run, company, DEACTIVATE, INACTIVE),
  activate: (run: Run, company: Company) => setStatus(run, company, ACTIVATE, ACTIVE),
};
