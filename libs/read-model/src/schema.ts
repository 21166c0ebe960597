import { KINDS, OBJECT_TYPES, type ObjectType } from '#catalog';
import type { Alphabet } from '#rambase';
import { ACCESS_SCHEMA } from './access-schema.js';
import { MOMENTS_SCHEMA } from './moments.js';

/** Part of the file's name. Raise it for any change to the tables or to what fills them: the next start rebuilds. */
export const SCHEMA_VERSION = 9;

export const tableOf = (type: ObjectType): string => KINDS[type].list;

/** A value of the row `own` of the object that the committed version `one` is of. */
export const ofItsObject = (value: string): string =>
  `CASE type ${OBJECT_TYPES.map((type) => `WHEN '${type}' THEN (SELECT ${value} FROM ${tableOf(type)} AS own WHERE own.id = one.id)`).join(' ')} END`;

/** The columns that hold a name's `sortKey`. */
export const NAME_SORT: Record<Alphabet, string> = { eng: 'name_eng', nob: 'name_nob', swe: 'name_swe' };

// A `…_key` column holds `nameKey` of that stage's name, or NULL where there is no version.
// A `…_folded` column holds the text without letter case, for filters.
// A working key is nearly always the folded name, so only the others have an index entry: each one costs a create a page.
// `type_folded` is a column so that the list of all types comes in order from the indexes, with no sorting.
const objectTable = (type: ObjectType, table: string = tableOf(type)): string => `
  CREATE TABLE ${table} (
    id            INTEGER PRIMARY KEY,
    state         TEXT NOT NULL,
    is_changed    INTEGER NOT NULL,
    is_pending    INTEGER NOT NULL,
    key           TEXT NOT NULL,
    name_folded   TEXT NOT NULL,
    name_eng      TEXT NOT NULL,
    name_nob      TEXT NOT NULL,
    name_swe      TEXT NOT NULL,
    working_key   TEXT,
    committed_key TEXT,
    deployed_key  TEXT,
    type_folded   TEXT AS ('${type.toLowerCase()}')
  );
  CREATE INDEX ${table}_by_key            ON ${table} (key);
  CREATE INDEX ${table}_by_name_eng       ON ${table} (name_eng)      WHERE working_key IS NOT NULL;
  CREATE INDEX ${table}_by_name_nob       ON ${table} (name_nob)      WHERE working_key IS NOT NULL;
  CREATE INDEX ${table}_by_name_swe       ON ${table} (name_swe)      WHERE working_key IS NOT NULL;
  CREATE INDEX ${table}_by_changed        ON ${table} (is_changed, name_eng);
  CREATE INDEX ${table}_by_pending        ON ${table} (is_pending, name_eng);
  CREATE INDEX ${table}_by_working_name   ON ${table} (working_key)   WHERE working_key != name_folded;
  CREATE INDEX ${table}_by_committed_name ON ${table} (committed_key) WHERE committed_key IS NOT NULL;
  CREATE INDEX ${table}_by_deployed_name  ON ${table} (deployed_key)  WHERE deployed_key IS NOT NULL;
  CREATE INDEX changed_${table}           ON ${table} (type_folded, id) WHERE is_changed;
  CREATE INDEX pending_${table}           ON ${table} (type_folded, id) WHERE is_pending;`;

const rowsOf = (type: ObjectType): string => `SELECT * FROM ${tableOf(type)}`;

// A `state` or a `version` is JSON.
export const SCHEMA = `
  CREATE TABLE progress (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
  );

  ${OBJECT_TYPES.map((type) => objectTable(type)).join('\n')}

  CREATE VIEW objects AS ${OBJECT_TYPES.map(rowsOf).join(' UNION ALL ')};

  CREATE TABLE former_keys (
    type TEXT NOT NULL,
    key  TEXT NOT NULL,
    id   INTEGER NOT NULL,
    PRIMARY KEY (type, key, id)
  ) WITHOUT ROWID;

  CREATE TABLE holders (
    type        TEXT NOT NULL,
    id          INTEGER NOT NULL,
    holder_type TEXT NOT NULL,
    holder_id   INTEGER NOT NULL,
    PRIMARY KEY (type, id, holder_type, holder_id)
  ) WITHOUT ROWID;

  CREATE TABLE committed_versions (
    commit_id INTEGER NOT NULL,
    type      TEXT NOT NULL,
    id        INTEGER NOT NULL,
    is_change INTEGER NOT NULL,
    state     TEXT NOT NULL,
    PRIMARY KEY (commit_id, type, id)
  );
  CREATE INDEX committed_versions_by_object ON committed_versions (type, id, commit_id);

  CREATE TABLE commits (
    id    INTEGER PRIMARY KEY,
    state TEXT NOT NULL
  );

  -- One event of version 1 may stand for the commits of many duties and modules.
  -- The rows about people, commits and imports have no stage, and their version is what the audit trail tells of them.
  CREATE TABLE history (
    sequence   INTEGER NOT NULL,
    type       TEXT NOT NULL,
    id         INTEGER NOT NULL,
    change_end INTEGER NOT NULL,
    event_type TEXT NOT NULL,
    time       TEXT NOT NULL,
    user_id    INTEGER NOT NULL,
    reason     TEXT,
    commit_id  INTEGER,
    stage      TEXT,
    name       TEXT,
    subject_id INTEGER,
    version    TEXT,
    PRIMARY KEY (sequence, type, id)
  ) WITHOUT ROWID;
  CREATE INDEX history_by_object ON history (type, id, sequence);

  CREATE TABLE imports (source TEXT, stage TEXT, state TEXT NOT NULL, PRIMARY KEY (source, stage));

  CREATE TABLE authors (user_id INTEGER PRIMARY KEY);

  -- Who has written under each id that a person could have. The person is null where that was a client.
  CREATE TABLE writers (user_id INTEGER PRIMARY KEY, person TEXT);
  -- What the client that wrote under an id was called, from one event until the next row.
  CREATE TABLE client_names (
    user_id INTEGER NOT NULL,
    since   INTEGER NOT NULL,
    name    TEXT NOT NULL,
    PRIMARY KEY (user_id, since)
  ) WITHOUT ROWID;

  ${ACCESS_SCHEMA};
  ${MOMENTS_SCHEMA};

  CREATE TABLE keyed_changes (
    client_id      TEXT NOT NULL,
    key            TEXT NOT NULL,
    time           TEXT NOT NULL,
    request_hash   TEXT NOT NULL,
    first_sequence INTEGER NOT NULL,
    last_sequence  INTEGER NOT NULL,
    PRIMARY KEY (client_id, key, request_hash)
  )`;
