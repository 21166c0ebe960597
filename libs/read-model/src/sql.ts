import { LRUCache } from 'lru-cache';
import { prepare, type Database, type Statement } from '#event-log';
import type { Bindings } from '#rambase';
import type { Meter } from '#runtime';
import { addFunctions } from './sql-functions.js';

/** A condition that is always true, for a statement that may look at any number of rows: it tells the meter of them. */
export const METERED = '(random() & 31 OR scanned(32))';

const CHARACTERS_PER_STEP = 500;
/** A pass over a whole list is held to a search's time limit only once it has found nothing for this long. */
const FINDING_MS = 5000;

/** Runs SQL on one connection, preparing each text once. Rows come as arrays. */
export class Sql {
  // Bounded, because filters make an endless variety of statements.
  private readonly statements = new LRUCache<string, Statement>({ max: 200 });
  /** Of `eachRow`, while it is under way. */
  private pass: { statement: Statement; foundAt?: number } | undefined;

  constructor(
    readonly database: Database,
    readonly meter: Meter,
  ) {
    addFunctions(database, meter, (steps) => (this.isFinding ? meter.spend(steps) : meter.search(steps)));
  }

  run(sql: string, ...values: Bindings): void {
    this.statement(sql).run(...values);
  }

  row<Row extends unknown[]>(sql: string, ...values: Bindings): Row | undefined {
    return this.statement(sql).get(...values) as Row | undefined;
  }

  rows<Row extends unknown[]>(sql: string, ...values: Bindings): Row[] {
    try {
      return this.statement(sql).all(...values) as Row[];
    } catch (error) {
      // Here the driver passes on only the message of what a function has thrown.
      throw this.meter.stop ?? error;
    }
  }

  *eachRow<Row extends unknown[]>(sql: string, ...values: Bindings): Generator<Row> {
    // The driver's iterator does not keep its statement alive, and the cache may let go of it meanwhile.
    const statement = this.statement(sql);
    const rows = statement.iterate(...values);
    this.pass = { statement };
    try {
      for (const row of rows) {
        this.pass.foundAt = performance.now();
        this.meter.spend(1);
        yield row as Row;
      }
    } catch (error) {
      throw this.meter.stop ?? error;
    } finally {
      // The driver leaves a statement that has failed unfit for its next use.
      rows.return!();
      this.pass = undefined;
    }
  }

  column<Value>(sql: string, ...values: Bindings): Value[] {
    return this.rows<[Value]>(sql, ...values).map(([value]) => value);
  }

  jsonRows<T>(sql: string, ...values: Bindings): T[] {
    return this.rows<[string]>(sql, ...values).map(([json]) => this.parsed<T>(json));
  }

  /** The first row's first column, parsed. */
  json<T>(sql: string, ...values: Bindings): T | undefined {
    const json = this.row<[string | null]>(sql, ...values)?.[0];
    return json ? this.parsed<T>(json) : undefined;
  }

  private get isFinding(): boolean {
    const foundAt = this.pass?.foundAt;
    return foundAt !== undefined && performance.now() - foundAt < FINDING_MS;
  }

  private parsed<T>(json: string): T {
    this.meter.spend(json.length / CHARACTERS_PER_STEP);
    return JSON.parse(json) as T;
  }

  private statement(sql: string): Statement {
    this.meter.spend(1);
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = prepare(this.database, sql)));
    return statement;
  }
}

export const stored = (value: object | null): string | null => value && JSON.stringify(value);
