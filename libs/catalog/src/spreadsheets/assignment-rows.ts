import { assign } from '../access/assignments.js';
import type { User } from '../access/people.js';
import type { Segregation } from '../access/segregation.js';
import type { Catalog } from '../catalog.js';
import { Refusal, type RefusalCode } from '../refusal.js';
import type { Column } from './header.js';
import type { PeopleAfter } from './people-after.js';
import { nameIn, type Row, type Table } from './table.js';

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
export function wantedIn(
  catalog: Catalog,
  table: Table,
  row: Row,
  { now, readDate }: { now: string; readDate: DateReader },
): Wanted | undefined {
  if (row.cells.Role === undefined) return undefined;
  const { faults } = table;
  const from = table.read(row, 'Valid from', (text) => readDate('Valid from', text, 'start'));
  const validTo = table.read(row, 'Valid to', (text) => readDate('Valid to', text, 'end')) ?? null;
  if (from && validTo && validTo <= from) faults.add(row.number, new Refusal('datesReversed'));

  const role = table.read(row, 'Role', (text) => {
    const template = catalog.named('roleTemplate', 'deployed', nameIn('Role', text));
    if (!template) throw new Refusal('roleUnknown', [text]);
    return { id: template.id, name: template.deployed!.name };
  });
  if (!role || faults.isInAny([row])) return undefined;
  return { row: row.number, role, validFrom: from && from > now ? from : null, validTo, askedFrom: from };
}

/** Gives `undefined` if the user has just that already. */
export function assignRow(
  after: PeopleAfter,
  user: User,
  wanted: Wanted,
  { now, firstNewId, segregation }: { now: string; firstNewId: number; segregation: Segregation },
): RowOutcome | undefined {
  const { catalog } = after;
  const { askedFrom: validFrom, validTo } = wanted;
  // Not a fault, or a file could not be imported again once one of its dates had passed.
  if (validTo !== null && validTo <= now) return { ...wanted, user, result: 'ended' };

  try {
    const events = assign(
      catalog,
      { roleId: wanted.role.id, userId: user.id },
      { validFrom, validTo },
      now,
      segregation,
    );
    after.apply(events);
    return events.length > 0 ? { ...wanted, user, result: 'added' } : undefined;
  } catch (error) {
    // Skipped and listed, or a file could not be imported again once a role had been made longer by hand.
    if (error instanceof Refusal && error.code === 'assignmentDiffers')
      return { ...wanted, user, result: 'heldLonger' };
    if (!(error instanceof Refusal) || !ABOUT_A_USER.includes(error.code)) throw error;
    const isOwnOverlap = error.code === 'assignmentOverlaps' && Number(error.parameters[2]) >= firstNewId;
    if (isOwnOverlap) throw new Refusal('rowsOverlap', [user.username, wanted.role.name]);
    throw new Refusal(error.code === 'wouldViolate' ? 'rowWouldViolate' : error.code, [
      user.username,
      ...error.parameters.slice(1),
    ]);
  }
}
