import { foldCase, nameKey, type Counters, type Module, type Template, type WritableDefinitions } from '#catalog';
import type { Sql } from '../sql.js';

/** The duties, or the modules, of one company. */
export class StoredDefinitions<Definition extends Module> implements WritableDefinitions<Definition> {
  constructor(
    private readonly sql: Sql,
    private readonly kind: 'duty' | 'module',
    private readonly catalog: { counters: Counters; template(id: number): Template | undefined },
  ) {}

  get(id: number): Definition | undefined {
    return this.sql.json('SELECT state FROM definitions WHERE kind = ? AND id = ?', this.kind, id);
  }

  named(name: string): Definition | undefined {
    return this.sql.json('SELECT state FROM definitions WHERE kind = ? AND name_key = ?', this.kind, nameKey(name));
  }

  /** As it stood at a position, or when it was deleted before that. */
  asOf(id: number, position: number): Definition {
    const sql = 'SELECT state FROM past_definitions WHERE kind = ? AND id = ? AND sequence <= ? ORDER BY sequence DESC';
    const definition = this.sql.json<Definition>(sql, this.kind, id, position);
    if (!definition) throw new Error(`There was no ${this.kind} ${id} at position ${position}`);
    return definition;
  }

  latest(id: number): Definition {
    return this.asOf(id, this.catalog.counters.position);
  }

  *usedBy(id: number): Generator<Template> {
    const sql = 'SELECT template_id FROM definition_uses WHERE kind = ? AND id = ? ORDER BY template_id';
    for (const [templateId] of this.sql.rows<[number]>(sql, this.kind, id)) yield this.catalog.template(templateId)!;
  }

  save(definition: Definition): void {
    const { sql, kind } = this;
    const { id, name } = definition;
    const state = JSON.stringify(definition);
    sql.run(
      'INSERT OR REPLACE INTO definitions VALUES (?, ?, ?, ?, ?)',
      kind,
      id,
      state,
      nameKey(name),
      foldCase(name),
    );
    sql.run('INSERT INTO past_definitions VALUES (?, ?, ?, ?)', kind, id, this.catalog.counters.position, state);
  }

  remove(id: number): void {
    this.sql.run('DELETE FROM definitions WHERE kind = ? AND id = ?', this.kind, id);
    this.sql.run('DELETE FROM definition_uses WHERE kind = ? AND id = ?', this.kind, id);
  }

  noteUse(id: number, templateId: number): void {
    this.sql.run('INSERT OR IGNORE INTO definition_uses VALUES (?, ?, ?)', this.kind, id, templateId);
  }
}
