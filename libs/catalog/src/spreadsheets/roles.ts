import { checked, checkedLine, DUTY_LEVELS, eventAbout, nameKey, sameVersion, StageAfter } from '../core.js';
import { TEMPLATE_LEVELS, type AnyVersion, type Catalog, type CatalogEvent, type Move } from '../core.js';
import type { ObjectType, Refusal } from '../core.js';
import { contentFaults } from '../repository/invariants.js';
import { checkedVersion, creationOf, type SentFields } from '../repository/working-copy.js';
import { COLUMNS, type Column } from './header.js';
import type { Group, Row, RowFaults, Table } from './table.js';

export interface RolesPlan {
  kind: 'roles';
  events: CatalogEvent[];
  /** One for each event. */
  edits: Edit[];
}

/** What a sheet of roles does to the working copies. It refuses with every fault that it finds. */
export function planRoles(catalog: Catalog, table: Table, newKey: () => string): RolesPlan {
  table.requireFor([...COLUMNS.roles], 'Role');
  table.requireFor(['Duty level', 'Permission'], 'Duty');

  const edits = new SheetEdits(catalog, table.faults);
  const idsOf = (column: Column, edit: (group: Group) => number): Map<string, number> =>
    new Map([...table.groupedBy(column)].map(([key, group]) => [key, edit(group)]));
  // A column that is there says all: its empty cells stand for none. A level cannot be none, so that one stays.
  const given = <Value>(column: Column, value: Value): Value | undefined => (table.has(column) ? value : undefined);

  const moduleIds = idsOf('Module', (module) => edits.set('module', module, {}));
  const dutyIds = idsOf('Duty', (duty) => {
    const permissions = duty.rows.flatMap(
      (row) => table.read(row, 'Permission', (text) => checkedLine('Permission', text)) ?? [],
    );
    const requiredUserLevel = table.agreedLevel(duty, 'Duty level', DUTY_LEVELS);
    return edits.set('duty', duty, { requiredUserLevel, permissions: given('Permission', permissions) });
  });

  for (const role of table.groupedBy('Role').values()) {
    const held = role.rows.flatMap((row) => table.read(row, 'Duty', (text) => dutyIds.get(nameKey(text))) ?? []);
    edits.set('roleTemplate', role, {
      description: given('Description', table.agreed(role, 'Description', descriptionIn) ?? null),
      requiredUserLevel: table.agreedLevel(role, 'Level', TEMPLATE_LEVELS),
      moduleId: given('Module', table.agreed(role, 'Module', (text) => moduleIds.get(nameKey(text))) ?? null),
      dutyIds: given('Duty', held),
    });
  }

  edits.judge();
  table.faults.assertNone();
  return { kind: 'roles', events: edits.events(newKey), edits: edits.all };
}

/** The same description, whichever system saved the file. */
const descriptionIn = (text: string): string | null => checked.description(text.replace(/\r\n?/g, '\n'));

/** A working copy's move, and the rows that ask for it. */
export interface Edit extends Move {
  to: AnyVersion;
  rows: Group['rows'];
}

/** A sheet's edits, judged as made at once: a duty and the roles that hold it may be raised together. */
class SheetEdits {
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
      for (const fault of contentFaults(after, [edit])) {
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
