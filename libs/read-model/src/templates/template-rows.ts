import { foldCase, isChanged, isPendingDeployment, nameKey, type Template, type Version } from '#catalog';
import type { SqlValue } from '#rambase';
import type { Sql } from '../sql.js';

const keyOf = (version: Version | null): string | null => version && nameKey(version.name);

interface Column {
  name: string;
  /** What the value derives from: if this is as before, so is the value. */
  source: (template: Template) => unknown;
  value: (template: Template) => SqlValue;
}

const INDEXED_COLUMNS: Column[] = [
  { name: 'is_changed', source: isChanged, value: (template) => Number(isChanged(template)) },
  { name: 'is_pending', source: isPendingDeployment, value: (template) => Number(isPendingDeployment(template)) },
  { name: 'key', source: ({ key }) => key, value: ({ key }) => key },
  { name: 'name_folded', source: ({ name }) => name, value: ({ name }) => foldCase(name) },
  { name: 'working_key', source: ({ working }) => working?.name, value: ({ working }) => keyOf(working) },
  { name: 'committed_key', source: ({ committed }) => committed?.name, value: ({ committed }) => keyOf(committed) },
  { name: 'deployed_key', source: ({ deployed }) => deployed?.name, value: ({ deployed }) => keyOf(deployed) },
];

const INSERT = `INSERT INTO templates (id, state, ${INDEXED_COLUMNS.map(({ name }) => name).join(', ')})
  VALUES (?, ?${', ?'.repeat(INDEXED_COLUMNS.length)})`;

export function saveTemplateRow(sql: Sql, template: Template, before: Template | undefined): void {
  const state = JSON.stringify(template);
  if (!before) return sql.run(INSERT, template.id, state, ...INDEXED_COLUMNS.map(({ value }) => value(template)));

  // SQLite rewrites the index entries of every column that a statement sets, changed or not.
  const moved = INDEXED_COLUMNS.filter(({ source }) => source(template) !== source(before));
  const update = `UPDATE templates SET state = ?${moved.map(({ name }) => `, ${name} = ?`).join('')} WHERE id = ?`;
  sql.run(update, state, ...moved.map(({ value }) => value(template)), template.id);
}
