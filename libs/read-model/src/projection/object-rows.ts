import { foldCase, isChanged, isPendingDeployment, nameKey, perType } from '#catalog';
import type { AnyVersion, ObjectType, Versioned } from '#catalog';
import { ALPHABETS, sortKey, type SqlValue } from '#rambase';
import { NAME_SORT, tableOf } from '../schema.js';
import type { Sql } from '../sql.js';

const keyOf = (version: AnyVersion | null): string | null => version && nameKey(version.name);

interface Column {
  name: string;
  /** What the value derives from: if this is as before, so is the value. */
  source: (object: Versioned) => unknown;
  value: (object: Versioned) => SqlValue;
}

/** What lists and lookups find an object by. The flags `isChanged` and `isPendingDeployment` get their columns here. */
const INDEXED_COLUMNS: Column[] = [
  { name: 'is_changed', source: isChanged, value: (object) => Number(isChanged(object)) },
  { name: 'is_pending', source: isPendingDeployment, value: (object) => Number(isPendingDeployment(object)) },
  { name: 'key', source: ({ key }) => key, value: ({ key }) => key },
  { name: 'name_folded', source: ({ name }) => name, value: ({ name }) => foldCase(name) },
  ...ALPHABETS.map((alphabet): Column => ({
    name: NAME_SORT[alphabet],
    source: ({ name }) => name,
    value: ({ name }) => sortKey(foldCase(name), alphabet),
  })),
  { name: 'working_key', source: ({ working }) => working?.name, value: ({ working }) => keyOf(working) },
  { name: 'committed_key', source: ({ committed }) => committed?.name, value: ({ committed }) => keyOf(committed) },
  { name: 'deployed_key', source: ({ deployed }) => deployed?.name, value: ({ deployed }) => keyOf(deployed) },
];

const INSERT = perType(
  (type) => `INSERT INTO ${tableOf(type)} (id, state, ${INDEXED_COLUMNS.map(({ name }) => name).join(', ')})
    VALUES (?, ?${', ?'.repeat(INDEXED_COLUMNS.length)})`,
);

function saveObjectRow(sql: Sql, object: Versioned, before: Versioned | undefined): void {
  const { type, id, formerKeys } = object;
  for (const key of formerKeys.filter((former) => !before?.formerKeys.includes(former))) {
    sql.run('INSERT OR IGNORE INTO former_keys VALUES (?, ?, ?)', type, key, id);
  }

  const state = JSON.stringify(object);
  if (!before) return sql.run(INSERT[type], id, state, ...INDEXED_COLUMNS.map(({ value }) => value(object)));

  // SQLite rewrites the index entries of every column that a statement sets, changed or not.
  const moved = INDEXED_COLUMNS.filter(({ source }) => source(object) !== source(before));
  const update = `UPDATE ${tableOf(type)} SET state = ?${moved.map(({ name }) => `, ${name} = ?`).join('')} WHERE id = ?`;
  sql.run(update, state, ...moved.map(({ value }) => value(object)), id);
}

/** The rows of one type of object. An object that many events touch in a row is written once, after the last. */
export class ObjectRows {
  private readonly unwritten = new Map<number, { object: Versioned; inRow: Versioned | undefined }>();
  private readonly byId = `SELECT state FROM ${tableOf(this.type)} WHERE id = ?`;

  constructor(
    private readonly sql: Sql,
    private readonly type: ObjectType,
  ) {}

  get(id: number): Versioned | undefined {
    return this.unwritten.get(id)?.object ?? this.sql.json(this.byId, id);
  }

  save(object: Versioned, before: Versioned | undefined): void {
    const earlier = this.unwritten.get(object.id);
    this.unwritten.set(object.id, { object, inRow: earlier ? earlier.inRow : before });
  }

  /** The connection, once its rows have all that was saved. */
  written(): Sql {
    if (this.unwritten.size === 0) return this.sql;
    for (const { object, inRow } of this.unwritten.values()) saveObjectRow(this.sql, object, inRow);
    this.forgetUnwritten();
    return this.sql;
  }

  forgetUnwritten(): void {
    this.unwritten.clear();
  }
}
