import { ACTIVATE, assign, createUser, DEACTIVATE, run, USERS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { IMPORTS, SPREADSHEETS } from '../support/server.js';
import { times } from '../support/times.js';
import { FIRST, FIRST_USER } from './every-route.js';
import { longName, longText, scaled, SEARCH_TOO_SLOW, type TooLarge } from './small-heap.js';

const TOO_MANY_EXCEPTIONS = 900254;
const SHEET_ROWS = scaled(100_000);

/** Each check walks all of a user's duties, so thousands of checks on a thousand duties may be stopped. */
const MANY_CHECKS: TooLarge[number] = [/evaluations/, SEARCH_TOO_SLOW];

interface Duty {
  name: string;
  permissions: string[];
  conflictsWith?: string[];
}

type Rows = [username: string, role: string][];

/**
 * A company in which the first user holds the first role by the first assignment, and may `file:read`. The first duty
 * is that role's, and its holders get the last duty through other roles.
 */
export interface Company {
  duties: Duty[];
  roleTemplates: { name: string; description?: string; duties: string[] }[];
  /** A sheet of its people. */
  rows: Rows;
  /** Adds what a sheet cannot say. */
  finish?: (api: Api) => Promise<unknown>;
  tooLarge?: TooLarge;
}

const dutiesOf = (count: number, nameOf = (index: number) => `Duty ${index}`): Duty[] =>
  times(count, (index) => ({ name: nameOf(index), permissions: ['file:read', `file:write:${index}`] }));

const namesOf = (duties: Duty[]) => duties.map(({ name }) => name);

/** A role for each duty, under its name. */
const rolesOf = (duties: Duty[]) => namesOf(duties).map((name) => ({ name, duties: [name] }));

/** As many of the rows as one sheet holds. */
export const sheetOf = (rows: Rows) =>
  ['Username,Name,Role', ...rows.slice(0, SHEET_ROWS).map(([username, role]) => `${username},Example,${role}`)].join(
    '\n',
  );

/** A sheet cannot accept a violation, so the conflicts come after the people. */
export async function fill(api: Api, { duties, roleTemplates, rows, finish }: Company) {
  const bundle = { formatVersion: 2, modules: [{ name: 'Files' }], duties, roleTemplates };
  const peaceful = duties.map(({ name, permissions }) => ({ name, permissions }));
  await api.ok('POST', IMPORTS, { bundle: { ...bundle, duties: peaceful } });
  for (let start = 0; start < rows.length; start += SHEET_ROWS)
    await api.ok('POST', SPREADSHEETS, sheetOf(rows.slice(start)));
  await api.ok('POST', IMPORTS, { bundle, force: true });
  await finish?.(api);
}

/** The companies whose people cost most in each way. */
export const COMPANIES: Record<string, () => Company> = {
  'very many users, who all hold one role and break one rule': () => {
    const duties = dutiesOf(100);
    duties[1].conflictsWith = ['Duty 0'];
    const roleTemplates = rolesOf(duties);
    for (const role of roleTemplates.slice(2)) role.duties.push('Duty 1');
    const rolesFor = (user: number): Rows => [0, 99 - (user % 99)].map((role) => [`user${user}`, `Duty ${role}`]);
    return { duties, roleTemplates, rows: times(scaled(100_000), rolesFor).flat() };
  },

  'users with the most assignments, and a long past': () => {
    const duties = dutiesOf(1000);
    // One short of the limit, and no two users alike.
    const rolesFor = (user: number): Rows =>
      duties.filter((_, index) => index !== user + 1).map(({ name }) => [`user${user}`, name]);
    const finish = async (api: Api) => {
      for (let round = 0; round < scaled(20); round++) {
        for (const operation of [DEACTIVATE, ACTIVATE]) await run(api, `${USERS}/${FIRST_USER + 1}`, operation);
        await api.ok('POST', SPREADSHEETS, sheetOf(rolesFor(1)));
      }
    };
    return {
      duties,
      roleTemplates: rolesOf(duties),
      rows: times(scaled(40), rolesFor).flat(),
      finish,
      tooLarge: [MANY_CHECKS],
    };
  },

  'very many conflicts, each broken by every user': () => {
    const duties = dutiesOf(1000 + scaled(100));
    const [first, second] = [duties.slice(0, 1000), duties.slice(1000)];
    const roleTemplates = [first, second].map((held, index) => ({ name: `Role ${index}`, duties: namesOf(held) }));
    const rows = times(4, (user): Rows => roleTemplates.map(({ name }) => [`user${user}`, name])).flat();
    for (const duty of second) duty.conflictsWith = namesOf(first).slice(1);
    return { duties, roleTemplates, rows, tooLarge: [MANY_CHECKS, [/^P.*user-assignments/, TOO_MANY_EXCEPTIONS]] };
  },

  'the longest texts': () => {
    const duties = dutiesOf(3, longName);
    duties[1].conflictsWith = [duties[0].name];
    duties[0].permissions.push(`file:write:`.padEnd(200, '€'));
    const roleTemplates = rolesOf(duties).map((role, index) => ({ ...role, description: longText(index) }));
    const addUser = async (api: Api, index: number) => {
      const [name, email] = [longName(index), `${index}@example.com`.padStart(200, 'x')];
      const authentication = { username: name, oneTimePassword: { email } };
      const userId = await createUser(api, name, { name, firstName: name, authentication });
      for (const role of times(3, (nth) => FIRST + nth))
        await assign(api, userId, role, { comment: longText(index), exceptionReason: longText(index) });
    };
    // Even a quarter of them have enough assignments to fill a page.
    const finish = async (api: Api) => {
      for (let start = 0; start < scaled(1400); start += 50)
        await Promise.all(times(50, (nth) => addUser(api, start + nth)));
    };
    return { duties, roleTemplates, rows: [0, 2].map((role) => ['user0', longName(role)]), finish };
  },
};
