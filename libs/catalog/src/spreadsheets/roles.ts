import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked, checkedLine, DUTY_LEVELS, TEMPLATE_LEVELS } from '../fields.js';
import { nameKey } from '../names.js';
import { COLUMNS, type Column } from './header.js';
import { SheetEdits, type Edit } from './sheet-edits.js';
import type { Group, Table } from './table.js';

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
