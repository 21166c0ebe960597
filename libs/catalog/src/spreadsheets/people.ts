import { userAskedAbout } from '../access/lookups.js';
import type { User } from '../access/people.js';
import { Segregation } from '../access/segregation.js';
import { checkedOfUser, createUser, updateUser, USER_LEVELS } from '../access/users.js';
import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { Refusal } from '../refusal.js';
import { assignRow, wantedIn, type DateReader, type RowOutcome } from './assignment-rows.js';
import { COLUMNS } from './header.js';
import { PeopleAfter } from './people-after.js';
import { nameIn, type Group, type Table } from './table.js';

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

/** What a sheet of people does to users and assignments. It refuses with every fault that it finds. */
export function planPeople(catalog: Catalog, table: Table, { now, readDate, isClient }: Circumstances): PeoplePlan {
  table.requireFor([...COLUMNS.people], 'Username');
  table.requireFor(['Valid from', 'Valid to'], 'Role');

  const after = new PeopleAfter(catalog, now);
  const plan: PeoplePlan = { kind: 'people', events: after.events, users: [], outcomes: [] };
  for (const person of table.groupedBy('Username').values()) {
    const edit = saveUser(after, table, person, isClient);
    if (edit && edit.from !== edit.to) plan.users.push(edit);

    const context = { now, firstNewId: catalog.counters.nextAssignmentId, segregation: new Segregation(after.catalog) };
    for (const row of person.rows) {
      const wanted = wantedIn(catalog, table, row, { now, readDate });
      const outcome =
        wanted && edit && table.faults.attempt(row.number, () => assignRow(after, edit.to, wanted, context));
      if (outcome) plan.outcomes.push(outcome);
    }
  }

  table.faults.assertNone();
  return plan;
}

/** An empty cell leaves a detail as it is, so a sheet that only adds roles need not repeat them. */
function saveUser(
  after: PeopleAfter,
  table: Table,
  person: Group,
  isClient: Circumstances['isClient'],
): UserEdit | undefined {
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
