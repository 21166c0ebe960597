import type { CloudEvent, DateOrder, Session, SpreadsheetImport } from '#contract';
import type { ListOptions, WriteOptions } from './client-base.js';
import { DecisionMethods } from './decision-methods.js';

export interface SpreadsheetOptions extends Pick<WriteOptions, 'idempotencyKey'> {
  dryRun?: boolean;
  /** A dry run's `mark`. The import is refused unless it would do just the same. */
  ifMark?: string;
  /** Whether 01/02/2027 has its day or its month first. */
  dateOrder?: DateOrder;
  /** Of a CSV file that is not Unicode, such as `windows-1252`. */
  encoding?: string;
  /** The name of the sheet to read in an xlsx file. */
  sheet?: string;
}

/** Keep its `id`: the log id does not tell of a restore that Rolebook could not notice. */
type LastEvent = Pick<CloudEvent, 'sequence' | 'logid'> & { id?: string };

/**
 * One company of one Rolebook. A refusal throws a `RolebookError`.
 * Its methods have a file for each job, and each extends the one before: catalog, repository, access, control and decisions.
 */
export class RolebookClient extends DecisionMethods {
  session(): Promise<Session> {
    return this.one({ method: 'GET', path: '/system/sessions/current' });
  }

  /** Roles or people, from the bytes of a CSV or xlsx file, all or nothing. */
  importSpreadsheet(file: Uint8Array, options: SpreadsheetOptions = {}): Promise<SpreadsheetImport> {
    const { dryRun, ifMark, dateOrder, encoding, sheet, idempotencyKey } = options;
    const query = { dryRun: dryRun ? 'true' : undefined, ifMark, dateOrder, encoding, sheet };
    return this.one({ method: 'POST', path: '/system/spreadsheet-imports', query, body: file, idempotencyKey });
  }

  /**
   * Up to 1,000 events: the first ones, or those after the last one that the caller has. It throws, with status 410, if
   * the log no longer has that one. `filter` chooses by type, as in `Type eq '*Deployed'`.
   */
  events(after?: LastEvent, { filter }: Pick<ListOptions, 'filter'> = {}): Promise<CloudEvent[]> {
    const cursor = after && `${after.sequence}:${after.id ?? after.logid}`;
    return this.one({ method: 'GET', path: '/system/events', query: { cursor, $filter: filter, $top: '$max' } });
  }
}
