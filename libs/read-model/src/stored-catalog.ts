import { INITIAL_COUNTERS, nameKey } from '#catalog';
import type { CommittedVersion, Counters, Duty, Module, Stage, Template, Version, WritableCatalog } from '#catalog';
import { START, type Checkpoint } from '#event-log';
import { History } from './repository/history.js';
import { parsed, stored, type Sql } from './sql.js';
import { StoredDefinitions } from './definitions/stored-definitions.js';
import { saveTemplateRow } from './templates/template-rows.js';

const BY_NAME: Record<Stage, string> = {
  // One half for each of the two indexes that hold working names.
  working: `SELECT state FROM templates WHERE working_key = ?1 AND name_folded = ?1
    UNION ALL SELECT state FROM templates WHERE working_key = ?1 AND working_key != name_folded`,
  committed: 'SELECT state FROM templates WHERE committed_key = ?',
  deployed: 'SELECT state FROM templates WHERE deployed_key = ?',
};

type VersionRow = [templateId: number, commitId: number, key: string, name: string, version: string | null];

const committedVersion = ([templateId, commitId, key, name, version]: VersionRow): CommittedVersion => ({
  templateId,
  commitId,
  key,
  name,
  version: parsed<Version>(version),
});

interface Progress {
  checkpoint: Checkpoint;
  counters: Counters;
}

/** One company's state, through one SQLite connection. It answers the rules from indexes, whatever its size. */
export class StoredCatalog implements WritableCatalog {
  checkpoint: Checkpoint = START;
  counters: Counters = { ...INITIAL_COUNTERS };
  readonly history = new History(this.sql);
  readonly duties: StoredDefinitions<Duty>;
  readonly modules: StoredDefinitions<Module>;
  private readonly unwritten = new Map<number, { template: Template; inRow: Template | undefined }>();

  constructor(readonly sql: Sql) {
    this.duties = new StoredDefinitions(sql, 'duty', this);
    this.modules = new StoredDefinitions(sql, 'module', this);
  }

  loadProgress(): void {
    const progress = this.sql.json<Progress>('SELECT state FROM progress');
    this.checkpoint = progress?.checkpoint ?? START;
    this.counters = progress?.counters ?? { ...INITIAL_COUNTERS };
  }

  saveProgress(): void {
    const progress: Progress = { checkpoint: this.checkpoint, counters: this.counters };
    this.sql.run('INSERT OR REPLACE INTO progress VALUES (1, ?)', JSON.stringify(progress));
  }

  template(id: number): Template | undefined {
    return this.unwritten.get(id)?.template ?? this.sql.json('SELECT state FROM templates WHERE id = ?', id);
  }

  templateKeyed(key: string): Template | undefined {
    return this.sql.json('SELECT state FROM templates WHERE key = ?', key);
  }

  templateNamed(stage: Stage, name: string): Template | undefined {
    return this.sql.json(BY_NAME[stage], nameKey(name));
  }

  changedTemplates(): Template[] {
    const rows = this.sql.rows<[string]>('SELECT state FROM templates WHERE is_changed ORDER BY id');
    return rows.map(([state]) => JSON.parse(state) as Template);
  }

  versionAsOf(templateId: number, commitId: number): Version | null {
    const sql =
      'SELECT version FROM committed_versions WHERE template_id = ? AND commit_id <= ? ORDER BY commit_id DESC';
    return this.sql.json<Version>(sql, templateId, commitId) ?? null;
  }

  versionsCommittedAfter(templateId: number, commitId: number): CommittedVersion[] {
    const sql = `SELECT template_id, commit_id, key, name, version FROM committed_versions
      WHERE template_id = ? AND commit_id > ? ORDER BY commit_id`;
    return this.sql.rows<VersionRow>(sql, templateId, commitId).map(committedVersion);
  }

  lastCommittedBetween(afterCommitId: number, commitId: number): CommittedVersion[] {
    // Beside max(), SQLite takes the other columns from the row that has the maximum.
    // The + keeps it from walking every template for the sake of the grouping.
    const sql = `SELECT template_id, max(commit_id), key, name, version FROM committed_versions
      WHERE commit_id > ? AND commit_id <= ? GROUP BY +template_id ORDER BY +template_id`;
    return this.sql.rows<VersionRow>(sql, afterCommitId, commitId).map(committedVersion);
  }

  lastImportedCommit(source: string): number | undefined {
    return this.sql.row<[number]>('SELECT commit_id FROM imported_commits WHERE source = ?', source)?.[0];
  }

  /** Writes each template once, when all the events are applied. Until then only `template` knows of the changes. */
  evolving(applyEvents: () => void): void {
    try {
      applyEvents();
      for (const { template, inRow } of this.unwritten.values()) saveTemplateRow(this.sql, template, inRow);
    } finally {
      this.unwritten.clear();
    }
  }

  saveTemplate(template: Template, before: Template | undefined): void {
    const earlier = this.unwritten.get(template.id);
    this.unwritten.set(template.id, { template, inRow: earlier ? earlier.inRow : before });
  }

  saveCommittedVersion({ commitId, templateId, key, name, version }: CommittedVersion): void {
    const sql = 'INSERT INTO committed_versions VALUES (?, ?, ?, ?, ?)';
    this.sql.run(sql, commitId, templateId, key, name, stored(version));
  }

  saveImportedCommit(source: string, commitId: number): void {
    this.sql.run('INSERT OR REPLACE INTO imported_commits VALUES (?, ?)', source, commitId);
  }
}
