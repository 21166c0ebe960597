import { v7 as timeOrderedUuid } from 'uuid';
import { assign, createObject, createUser, FIRST_USER_ID } from '#catalog';
import { deployAll } from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { temporaryFolder } from '../../support/processes.js';
import { SPREADSHEETS } from '../../support/server.js';
import { times } from '../../support/times.js';
import { fill, type Step } from './in-process.js';
import { releasing } from './releases.js';
import { FIRST_ID, scrambled } from './templates.js';

// A made-up company of the same size as a real one: 400 roles, with 90,000 links to 10,000 permissions.

export const ROLES = 400;
const PERMISSIONS = 10_000;
const ACTIONS_ON_A_TYPE = 20;
const USERS_AT_ONCE = 2000;

export interface Permission {
  type: string;
  action: string;
}

export interface Question extends Permission {
  user: number;
  isAllowed: boolean;
}

export const usernameOf = (user: number): string => `user-${scrambled(user).toString(36)}`;

export const roleNameOf = (role: number): string => `role-${role}`;

/** From 25 to 425 of them. A step that ends in 7 reaches every permission before it comes round. */
const NUMBERS_OF_ROLE = times(ROLES, (role) =>
  times(25 + role + (role % 2), (nth) => (scrambled(role + 1) + nth * (10 * role + 7)) % PERMISSIONS),
);

const permissionNumbered = (number: number): Permission => ({
  type: `type${Math.floor(number / ACTIONS_ON_A_TYPE)}`,
  action: `action${number % ACTIONS_ON_A_TYPE}`,
});

export const permissionsOf = (role: number): Permission[] => NUMBERS_OF_ROLE[role].map(permissionNumbered);

/** One role, and for every tenth user two. */
export function rolesOf(user: number): number[] {
  const first = scrambled(user) % ROLES;
  return user % 10 === 0 ? [first, (first + 1 + (user % 97)) % ROLES] : [first];
}

/** Every other question is about a permission that the user holds, and the rest are about any. */
export function questionNumbered(index: number, users: number): Question {
  const [user, draw] = [scrambled(index) % users, scrambled(~index)];
  const held = rolesOf(user).flatMap((role) => NUMBERS_OF_ROLE[role]);
  const number = index % 2 ? held[draw % held.length] : draw % PERMISSIONS;
  return { user, ...permissionNumbered(number), isAllowed: held.includes(number) };
}

/** A data folder with that company. Each role has one duty, with all its permissions. */
export async function companyOf(users: number, { everyoneHas = [] as number[] } = {}): Promise<string> {
  const dataDir = temporaryFolder();
  await fill(dataDir, async (execute) => {
    await execute([...times(ROLES, creatingRole).flat(), ...releasing(1, 'The roles', true)]);
    for (let first = 0; first < users; first += USERS_AT_ONCE) {
      const hiring = (nth: number) => hiringUser(first + nth, [...rolesOf(first + nth), ...everyoneHas]);
      await execute(times(Math.min(USERS_AT_ONCE, users - first), hiring).flat());
    }
  });
  return dataDir;
}

function creatingRole(role: number): Step[] {
  const name = roleNameOf(role);
  const permissions = permissionsOf(role).map(({ type, action }) => `${type}:${action}`);
  return [
    (catalog) => createObject(catalog, { type: 'duty', key: timeOrderedUuid() }, { name, permissions }),
    (catalog) =>
      createObject(catalog, { type: 'roleTemplate', key: timeOrderedUuid() }, { name, dutyIds: [FIRST_ID + role] }),
  ];
}

function hiringUser(user: number, roles: number[]): Step[] {
  const [username, userId] = [usernameOf(user), FIRST_USER_ID + user];
  return [
    (catalog) => createUser(catalog, { name: username, username }, () => false),
    ...roles.map<Step>((role) => (catalog, now) => assign(catalog, { roleId: FIRST_ID + role, userId }, {}, now)),
  ];
}

/** The same company through the API, for a build that may not read today's events. */
export async function importCompany(api: Api, users: number): Promise<void> {
  const roles = times(ROLES, (role) =>
    permissionsOf(role).map(({ type, action }) => `${roleNameOf(role)},${roleNameOf(role)},${type}:${action}`),
  );
  await api.ok('POST', SPREADSHEETS, ['Role,Duty,Permission', ...roles.flat()].join('\n'));
  await deployAll(api);

  const people = times(users, (user) => rolesOf(user).map((role) => `${usernameOf(user)},Example,${roleNameOf(role)}`));
  await api.ok('POST', SPREADSHEETS, ['Username,Name,Role', ...people.flat()].join('\n'));
}
