import { Inject, Injectable } from '@nestjs/common';
import { hash } from 'node:crypto';
import { v7 as timeOrderedUuid } from 'uuid';
import { headerOf, planPeople, planRoles, Table, type CatalogEvent, type Header, type SheetRow } from '#catalog';
import { ApiError, DATE_ORDERS, type SpreadsheetImport } from '#contract';
import { oneOf } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { SETTINGS } from '../core.module.js';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { Logins } from '../login/logins.js';
import { tokenSecretOf } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';
import { dateReader } from './dates.js';
import { levelIn } from './levels.js';
import { MAX_FILE_MEBIBYTES } from './limits.js';
import { readSheet } from './read-sheet.js';
import { countsOf, listsOf, markOf, withoutLists, type Plan } from './report.js';

export interface SpreadsheetRequest {
  bytes: Buffer;
  dryRun?: boolean;
  /** A dry run's `mark`. The import is refused unless it would do just the same. */
  ifMark?: string;
  /** `dmy` or `mdy`. */
  dateOrder?: string;
  encoding?: string;
  sheet?: string;
}

const TO_IMPORT = { roles: 'templates:write', people: 'access:write' } as const;

const NOT_KEPT = 'This repeats an earlier request, whose lists are not kept';

/** Reads a spreadsheet, plans its import, writes that unless it is a dry run, and reports on it. */
@Injectable()
export class SpreadsheetImports {
  constructor(
    private readonly logins: Logins,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async run(call: Call, request: SpreadsheetRequest): Promise<Answer<{ spreadsheetImport: SpreadsheetImport }>> {
    const { bytes, dryRun = false, ifMark, dateOrder, encoding } = request;
    const maxBytes = MAX_FILE_MEBIBYTES * 2 ** 20;
    if (bytes.length > maxBytes) throw new ApiError('bodyTooLarge', [MAX_FILE_MEBIBYTES, maxBytes]);

    const { sheet, rows } = await readSheet(bytes, request, call.store.follower.projection.meter);
    const header = headerOf(rows);
    call.require(TO_IMPORT[header.kind]);
    if (header.kind === 'roles' && dateOrder !== undefined) throw new ApiError('optionUnused', ['dateOrder']);

    const fileHash = hash('sha256', bytes);
    // A mark that could be computed, or compared with another preview's, would test guesses at what is stored about a person.
    const previewed = [call.store.company, fileHash, sheet, dateOrder?.toLowerCase(), encoding?.toLowerCase()];
    const secret = call.seesPeople ? '' : JSON.stringify([tokenSecretOf(this.settings), previewed]);
    let plan: (Plan & { mark: string }) | undefined;
    const decide = (catalog: StoredCatalog, now: string): CatalogEvent[] => {
      const planned = this.plan(catalog, header, rows, dateOrder, now);
      plan = { ...planned, mark: markOf(planned, secret) };
      if (ifMark !== undefined && ifMark !== plan.mark) throw new ApiError('previewStale');
      return plan.events;
    };
    const answer = (catalog: StoredCatalog, events: CatalogEvent[]): Awaited<ReturnType<typeof this.run>> => {
      const isUnreadable = header.kind === 'roles' && !call.may('templates:read');
      const noListsBecause = isUnreadable ? 'The lists need the permission templates:read' : !plan && NOT_KEPT;
      const spreadsheetImport = {
        ...{ kind: header.kind, isDryRun: dryRun, sheet, headerRow: header.row.number },
        rowCount: rows.length - rows.indexOf(header.row) - 1,
        mark: plan?.mark ?? null,
        counts: countsOf(events, plan),
        ...(noListsBecause ? withoutLists(noListsBecause) : listsOf(catalog, plan!)),
      };
      return new Answer(dryRun ? 200 : 201, { spreadsheetImport });
    };

    if (dryRun) return call.readCaughtUp((catalog, now) => answer(catalog, decide(catalog, now)));
    call.input = [fileHash, ifMark, dateOrder, encoding, request.sheet];
    return call.write(decide, answer);
  }

  private plan(catalog: StoredCatalog, header: Header, rows: SheetRow[], order: string | undefined, now: string): Plan {
    const table = new Table(header, rows, levelIn);
    if (header.kind === 'roles') return planRoles(catalog, table, () => timeOrderedUuid());

    const dateOrder = order === undefined ? undefined : oneOf('dateOrder', order, DATE_ORDERS);
    const readDate = dateReader(table.rows, dateOrder, this.settings.timeZone);
    return planPeople(catalog, table, { now, readDate, isClient: (userId) => this.logins.isClient(userId) });
  }
}
