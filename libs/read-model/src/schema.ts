/** Part of the file's name. Raise it for any change to the tables or to what fills them: the next start rebuilds. */
export const SCHEMA_VERSION = 1;

// A version is stored as JSON, or NULL where there is none. A `…_key` column holds `nameKey` of that stage's name.
// A `…_folded` column holds the text without letter case, for filters and sorting.
// A working key is nearly always the folded name, so only the others have an index entry: each one costs a create a page.
export const SCHEMA = `
  CREATE TABLE progress (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
  );

  CREATE TABLE templates (
    id            INTEGER PRIMARY KEY,
    state         TEXT NOT NULL,
    is_changed    INTEGER NOT NULL,
    is_pending    INTEGER NOT NULL,
    key           TEXT NOT NULL,
    name_folded   TEXT NOT NULL,
    working_key   TEXT,
    committed_key TEXT,
    deployed_key  TEXT
  );
  CREATE INDEX templates_by_key            ON templates (key);
  CREATE INDEX templates_by_name           ON templates (name_folded)   WHERE working_key IS NOT NULL;
  CREATE INDEX templates_by_changed        ON templates (is_changed, name_folded);
  CREATE INDEX templates_by_pending        ON templates (is_pending, name_folded);
  CREATE INDEX templates_by_working_name   ON templates (working_key)   WHERE working_key != name_folded;
  CREATE INDEX templates_by_committed_name ON templates (committed_key) WHERE committed_key IS NOT NULL;
  CREATE INDEX templates_by_deployed_name  ON templates (deployed_key)  WHERE deployed_key IS NOT NULL;
  CREATE INDEX changed_templates           ON templates (id) WHERE is_changed;
  CREATE INDEX pending_templates           ON templates (id) WHERE is_pending;

  CREATE TABLE committed_versions (
    commit_id   INTEGER NOT NULL,
    template_id INTEGER NOT NULL,
    key         TEXT NOT NULL,
    name        TEXT NOT NULL,
    version     TEXT,
    PRIMARY KEY (commit_id, template_id)
  );
  CREATE INDEX committed_versions_by_template ON committed_versions (template_id, commit_id);

  CREATE TABLE history (
    sequence    INTEGER PRIMARY KEY,
    template_id INTEGER NOT NULL,
    type        TEXT NOT NULL,
    time        TEXT NOT NULL,
    user_id     INTEGER NOT NULL,
    reason      TEXT,
    commit_id   INTEGER,
    stage       TEXT,
    version     TEXT
  );
  CREATE INDEX history_by_template ON history (template_id);

  CREATE TABLE commits (
    id             INTEGER PRIMARY KEY,
    sequence       INTEGER NOT NULL,
    log_id         TEXT NOT NULL,
    time           TEXT NOT NULL,
    user_id        INTEGER NOT NULL,
    message        TEXT NOT NULL,
    template_count INTEGER NOT NULL
  );

  CREATE TABLE definitions (
    kind        TEXT NOT NULL,
    id          INTEGER NOT NULL,
    state       TEXT NOT NULL,
    name_key    TEXT NOT NULL,
    name_folded TEXT NOT NULL,
    PRIMARY KEY (kind, id)
  );
  CREATE INDEX definitions_by_name_key ON definitions (kind, name_key);
  CREATE INDEX definitions_by_name     ON definitions (kind, name_folded, id);

  CREATE TABLE past_definitions (
    kind     TEXT NOT NULL,
    id       INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    state    TEXT NOT NULL,
    PRIMARY KEY (kind, id, sequence)
  );

  CREATE TABLE definition_uses (
    kind        TEXT NOT NULL,
    id          INTEGER NOT NULL,
    template_id INTEGER NOT NULL,
    PRIMARY KEY (kind, id, template_id)
  ) WITHOUT ROWID;

  CREATE TABLE imported_commits (source TEXT PRIMARY KEY, commit_id INTEGER NOT NULL);

  CREATE TABLE authors (user_id INTEGER PRIMARY KEY);

  CREATE TABLE keyed_changes (
    client_id      TEXT NOT NULL,
    key            TEXT NOT NULL,
    time           TEXT NOT NULL,
    request_hash   TEXT NOT NULL,
    first_sequence INTEGER NOT NULL,
    last_sequence  INTEGER NOT NULL,
    PRIMARY KEY (client_id, key)
  );
  CREATE INDEX keyed_changes_by_time ON keyed_changes (time)`;
