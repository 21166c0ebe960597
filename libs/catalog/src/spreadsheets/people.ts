import { assign } from '../access/assignments.js';
import { Segregation } from '../access/segregation.js';
import { checkedOfUser, createUser, updateUser, USER_LEVELS } from '../access/users.js';
import { Refusal, userAskedAbout, type Catalog, type CatalogEvent, type RefusalCode, type User } from '../core.js';
import { COLUMNS, type Column } from './header.js';
import { PeopleAfter } from './people-after.js';
import { nameIn, type Group, type Row, type Table } from './table.js';

export interface UserEdit {
  row: number;
  from: User | null;
  to: User;
}

export interface PeoplePlan {
  kind: 'people';
  events: CatalogEvent[];
  users: UserEdit[];
  /** Of the rows that name a role, but for those that ask for just what is held. */
  outcomes: RowOutcome[];
}

interface Circumstances {
  now: string;
  readDate: DateReader;
  isClient: (userId: number) => boolean;
}

interface Planning extends Circumstances {
  stored: Catalog;
  after: PeopleAfter;
  table: Table;
}

/** What a sheet of people does to users and assignments. It refuses with every fault that it finds. */
export function planPeople(stored: Catalog, table: Table, circumstances: Circumstances): PeoplePlan {
  table.requireFor([...COLUMNS.people], 'Username');
  table.requireFor(['Valid from', 'Valid to'], 'Role');

  const after = new PeopleAfter(stored, circumstances.now);
  const planning: Planning = { ...circumstances, stored, after, table };
  const plan: PeoplePlan = { kind: 'people', events: after.events, users: [], outcomes: [] };
  for (const person of table.groupedBy('Username').values()) {
    const edit = saveUser(planning, person);
    if (edit && edit.from !== edit.to) plan.users.push(edit);

    const segregation = new Segregation(after.catalog);
    for (const row of person.rows) {
      const wanted = wantedIn(planning, row);
      const outcome =
        wanted && edit && table.faults.attempt(row.number, () => assignRow(planning, edit.to, wanted, segregation));
      if (outcome) plan.outcomes.push(outcome);
    }
  }

  table.faults.assertNone();
  return plan;
}

/** An empty cell leaves a detail as it is, so a sheet that only adds roles need not repeat them. */
function saveUser({ after, table, isClient }: Planning, person: Group): UserEdit | undefined {
  const { catalog } = after;
  const { name: username, rows } = person;
  const sent = {
    name: table.agreed(person, 'Name', (text) => nameIn('Name', text)),
    firstName: table.agreed(person, 'First name', (text) => nameIn('First name', text)),
    email: table.agreed(person, 'Email', checkedOfUser.email),
    userLevel: table.agreedLevel(person, 'Level', USER_LEVELS),
  };
  if (table.faults.isInAny(rows)) return undefined;

  const [row, from] = [rows[0].number, catalog.people.userNamed(username) ?? null];
  const events = table.faults.attempt(row, () => {
    if (from) return updateUser(catalog, from.id, sent);
    if (sent.name === undefined) throw new Refusal('newUserNeedsName', [username]);
    return createUser(catalog, { ...sent, username }, isClient);
  });
  if (!events) return undefined;

  after.apply(events);
  const to = events.length > 0 ? catalog.people.userNamed(username)! : from!;
  for (const { number, cells } of rows) {
    if (userAskedAbout(catalog, cells.Username!.trim())) continue;
    table.faults.add(number, new Refusal('usernameLooksAlike', [cells.Username!, to.username]));
  }
  return { row, from, to };
}

/** Gives the first moment of a date, or the first after it. It refuses any other text than a date or a time. */
export type DateReader = (column: Column, text: string, ofDate: 'start' | 'end') => string;

/** An assignment that a row asks for. */
interface Wanted {
  row: number;
  role: { id: number; name: string };
  /** `null` for at once, so that an outcome is the same from one moment to the next. */
  validFrom: string | null;
  validTo: string | null;
  /** As it is written, also where that has passed. */
  askedFrom: string | undefined;
}

export interface RowOutcome extends Wanted {
  user: User;
  /** A sheet never ends an assignment, so a row that is not `added` does nothing. */
  result: 'added' | 'ended' | 'heldLonger';
}

/** Their first parameter is a user's id, which a sheet's author does not know, and a new user does not have yet. */
const ABOUT_A_USER: RefusalCode[] = ['userBelowLevel', 'userInactive', 'assignmentOverlaps', 'wouldViolate'];

/** Gives `undefined` for a row that has no role, or a fault. */
function wantedIn({ stored, table, now, readDate }: Planning, row: Row): Wanted | undefined {
  if (row.cells.Role === undefined) return undefined;
  const { faults } = table;
  const from = table.read(row, 'Valid from', (text) => readDate('Valid from', text, 'start'));
  const validTo = table.read(row, 'Valid to', (text) => readDate('Valid to', text, 'end')) ?? null;
  if (from && validTo && validTo <= from) faults.add(row.number, new Refusal('datesReversed'));

  const role = table.read(row, 'Role', (text) => {
    const template = stored.named('roleTemplate', 'deployed', nameIn('Role', text));
    if (!template) throw new Refusal('roleUnknown', [text]);
    return { id: template.id, name: template.deployed!.name };
  });
  if (!role || faults.isInAny([row])) return undefined;
  return { row: row.number, role, validFrom: from && from > now ? from : null, validTo, askedFrom: from };
}

/** Gives `undefined` if the user has just that already. */
function assignRow(planning: Planning, user: User, wanted: Wanted, segregation: Segregation): RowOutcome | undefined {
  const { stored, after, now } = planning;
  const holding = { roleId: wanted.role.id, userId: user.id };
  const { askedFrom: validFrom, validTo } = wanted;
  // Not a fault, or a file could not be imported again once one of its dates had passed.
  if (validTo !== null && validTo <= now) return { ...wanted, user, result: 'ended' };

  try {
    const events = assign(after.catalog, holding, { validFrom, validTo }, now, segregation);
    after.apply(events);
    return events.length > 0 ? { ...wanted, user, result: 'added' } : undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Skipped and listed, or a file could not be imported again once a role had been made longer by hand.
    if (error.code === 'assignmentDiffers') return { ...wanted, user, result: 'heldLonger' };
    if (!ABOUT_A_USER.includes(error.code)) throw error;
    const firstNewId = stored.counters.nextAssignmentId;
    const isOwnOverlap = error.code === 'assignmentOverlaps' && Number(error.parameters[2]) >= firstNewId;
    if (isOwnOverlap) throw new Refusal('rowsOverlap', [user.username, wanted.role.name]);
    const code = error.code === 'wouldViolate' ? 'rowWouldViolate' : error.code;
    throw new Refusal(code, [user.username, ...error.parameters.slice(1)]);
  }
}
