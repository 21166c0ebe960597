import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { nameKey } from '../names.js';
import { eventAbout } from '../object-events.js';
import type { Refusal } from '../refusal.js';
import { checkedVersion, creationOf, type SentFields } from '../repository/edits.js';
import { faultsOfMove } from '../repository/invariants.js';
import { StageAfter, type Move } from '../repository/stage-after.js';
import { sameVersion, type AnyVersion, type ObjectType } from '../version.js';
import type { RowFaults } from './row-faults.js';
import type { Group, Row } from './table.js';

/** A working copy's move, and the rows that ask for it. */
export interface Edit extends Move {
  to: AnyVersion;
  rows: Group['rows'];
}

/** A sheet's edits, judged as made at once: a duty and the roles that hold it may be raised together. */
export class SheetEdits {
  readonly all: Edit[] = [];
  private readonly nextIds: Record<ObjectType, number>;

  constructor(
    private readonly catalog: Catalog,
    private readonly faults: RowFaults,
  ) {
    this.nextIds = { ...catalog.counters.nextIds };
  }

  /** Edits the object of that name, which keeps its own spelling, or creates it. Gives its id. */
  set<Type extends ObjectType>(type: Type, { name, rows }: Group, fields: SentFields<Type>): number {
    const found = this.catalog.named(type, 'working', name);
    const [id, from] = [found?.id ?? this.nextIds[type]++, found?.working ?? null];
    const to =
      this.faults.attempt(rows[0].number, () => checkedVersion(type, fields, from ?? { name })) ??
      // What refers to it must still find it.
      checkedVersion(type, {}, from ?? { name });
    if (!sameVersion(from, to)) this.all.push({ type, id, from, to, rows });
    return id;
  }

  judge(): void {
    const after = new StageAfter(this.catalog, 'working', this.all);
    const told = new Set<string>();
    // Roles first: a duty that is above a role is told of in the row that joins them.
    for (const edit of this.all.filter(({ rows }) => !this.faults.isInAny(rows)).reverse()) {
      for (const fault of faultsOfMove(after, edit)) {
        if (!told.has(fault.message)) this.faults.add(rowBehind(fault, edit).number, fault);
        told.add(fault.message);
      }
    }
  }

  events(newKey: () => string): CatalogEvent[] {
    return this.all.map(({ type, id, from, to }) =>
      from ? eventAbout({ type, id }, 'Updated', { ...to, reason: 'edit' }) : creationOf({ type, id }, to, newKey()),
    );
  }
}

/** The row of a duty that the fault names, or else the first. */
function rowBehind({ code, parameters }: Refusal, { type, rows }: Edit): Row {
  if (type === 'duty') return rows.find(({ cells }) => cells['Duty level']) ?? rows[0];
  const duties = code === 'dutiesConflict' ? parameters.slice(1) : parameters.slice(0, 1);
  const keys = duties.map((name) => nameKey(`${name}`));
  return rows.findLast(({ cells }) => keys.includes(nameKey(cells.Duty ?? ''))) ?? rows[0];
}
