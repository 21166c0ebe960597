import { hash } from 'node:crypto';
import { Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { headerOf, planPeople, planRoles, Table, type CatalogEvent } from '#catalog';
import { ApiError, DATE_ORDERS, SPREADSHEET_IMPORT, type SpreadsheetImport } from '#contract';
import type { StoredCatalog } from '#read-model';
import { Answer, CurrentCall, FileBytes, Operation, type Call } from '../http/index.js';
import { Clients } from '../login/clients/clients.js';
import { TEXT } from '../openapi/schemas.js';
import { dateReader } from './dates.js';
import { levelIn } from './levels.js';
import { readSheet } from './read-sheet.js';
import { countsOf, listsOf, markOf, reportWithoutPeople, withoutLists, type Plan } from './report.js';
import { MAX_FILE_MEBIBYTES } from './sheet-rows.js';

type ReportAnswer = Answer<{ spreadsheetImport: SpreadsheetImport }>;

const TO_IMPORT = { roles: 'templates:write', people: 'access:write' } as const;

const NOT_KEPT = 'This repeats an earlier request, whose lists are not kept';

/** Reads a spreadsheet, plans its import, writes that unless it is a dry run, and reports on it. */
@ApiTags('Spreadsheets')
@Controller('system/spreadsheet-imports')
export class SpreadsheetsController {
  constructor(private readonly clients: Clients) {}

  @Post()
  @Operation({
    summary: 'Import roles or people from a CSV or xlsx file, all or nothing',
    needsOneOf: ['templates:write', 'access:write'],
    file: {
      mediaTypes: ['text/csv', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
      maxMebibytes: MAX_FILE_MEBIBYTES,
      example: 'Role,Duty,Permission\nStock keeper,Count stock,stock:count\n',
    },
    parameters: {
      dryRun: { schema: { type: 'boolean' }, description: 'Report what would change, and change nothing' },
      ifMark: { schema: TEXT, description: "A dry run's mark. 409 unless the import would do just the same" },
      dateOrder: {
        schema: { ...TEXT, enum: [...DATE_ORDERS] },
        description: 'Whether 01/02/2027 has its day or its month first',
      },
      encoding: { schema: TEXT, description: 'Of a CSV file that is not Unicode, such as windows-1252' },
      sheet: { schema: TEXT, description: 'The name of the sheet to read in an xlsx file' },
    },
    status: [201, 200],
    output: { root: 'spreadsheetImport', item: SPREADSHEET_IMPORT },
    withoutPeople: reportWithoutPeople,
  })
  async import(@CurrentCall() call: Call, @FileBytes() bytes: Buffer): Promise<ReportAnswer> {
    const { query } = call.request;
    const dryRun = query.flag('dryRun');
    const [ifMark, dateOrder, encoding, sheetName] = ['ifMark', 'dateOrder', 'encoding', 'sheet'].map((name) =>
      query.text(name),
    );
    const maxBytes = MAX_FILE_MEBIBYTES * 2 ** 20;
    if (bytes.length > maxBytes) throw new ApiError('bodyTooLarge', [MAX_FILE_MEBIBYTES, maxBytes]);

    const { meter } = call.store.follower.projection;
    const { sheet, rows } = await readSheet(bytes, { encoding, sheet: sheetName }, meter);
    const header = headerOf(rows);
    call.require(TO_IMPORT[header.kind]);
    if (header.kind === 'roles' && dateOrder !== undefined) throw new ApiError('optionUnused', ['dateOrder']);

    const fileHash = hash('sha256', bytes);
    // A mark that could be computed, or compared with another preview's, would test guesses at what is stored about a person.
    const previewed = [call.store.company, fileHash, sheet, dateOrder?.toLowerCase(), encoding?.toLowerCase()];
    const secret = call.seesPeople ? '' : JSON.stringify([call.settings.tokenSecret, previewed]);
    const planFor = (catalog: StoredCatalog, now: string): Plan => {
      const table = new Table(header, rows, levelIn);
      if (header.kind === 'roles') return planRoles(catalog, table, () => timeOrderedUuid());
      const readDate = dateReader(table.rows, query.choice('dateOrder', DATE_ORDERS), call.settings.timeZone);
      return planPeople(catalog, table, { now, readDate, isClient: this.clients.isClient });
    };

    let plan: (Plan & { mark: string }) | undefined;
    const decide = (catalog: StoredCatalog, now: string): CatalogEvent[] => {
      const planned = planFor(catalog, now);
      plan = { ...planned, mark: markOf(planned, secret) };
      if (ifMark !== undefined && ifMark !== plan.mark) throw new ApiError('previewStale');
      return plan.events;
    };
    const answer = (catalog: StoredCatalog, events: CatalogEvent[]): ReportAnswer => {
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
    call.input = [fileHash, ifMark, dateOrder, encoding, sheetName];
    return call.write(decide, answer);
  }
}
