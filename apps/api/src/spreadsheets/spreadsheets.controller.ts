import { applyDecorators, Controller, Post } from '@nestjs/common';
import { ApiQuery, ApiTags, type SchemaObject } from '@nestjs/swagger';
import { ApiError, DATE_ORDERS, type SpreadsheetImport } from '#contract';
import type { Query } from '#rambase';
import type { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, CurrentContext, Operation } from '../http/decorators.js';
import type { RequestContext } from '../http/request-context.js';
import { TEXT } from '../openapi/schemas.js';
import { SPREADSHEET_OPERATIONS } from './operations.js';
import { SpreadsheetImports } from './spreadsheet-imports.js';

const OPTIONS: Record<string, { schema: SchemaObject; description: string }> = {
  dryRun: { schema: { type: 'boolean' }, description: 'Report what would change, and change nothing' },
  ifMark: { schema: TEXT, description: "A dry run's mark. 409 unless the import would do just the same" },
  dateOrder: {
    schema: { ...TEXT, enum: [...DATE_ORDERS] },
    description: 'Whether 01/02/2027 has its day or its month first',
  },
  encoding: { schema: TEXT, description: 'Of a CSV file that is not Unicode, such as windows-1252' },
  sheet: { schema: TEXT, description: 'The name of the sheet to read in an xlsx file' },
};

@ApiTags('Spreadsheets')
@Controller('system/spreadsheet-imports')
export class SpreadsheetsController {
  constructor(private readonly imports: SpreadsheetImports) {}

  @Post()
  @Operation(SPREADSHEET_OPERATIONS.importSpreadsheet)
  @applyDecorators(...Object.entries(OPTIONS).map(([name, option]) => ApiQuery({ name, required: false, ...option })))
  import(
    @CurrentCall() call: Call,
    @CurrentContext() { query, bodyBytes }: RequestContext,
  ): Promise<Answer<{ spreadsheetImport: SpreadsheetImport }>> {
    assertOnlyOptions(query);
    return this.imports.run(call, {
      bytes: bodyBytes,
      dryRun: query.flag('dryRun'),
      ifMark: query.text('ifMark'),
      dateOrder: query.text('dateOrder'),
      encoding: query.text('encoding'),
      sheet: query.text('sheet'),
    });
  }
}

/** To pass over `dry-run=true`, or a `dryRun` without a value, would import the file. */
function assertOnlyOptions({ entries }: Query): void {
  const names = Object.keys(OPTIONS);
  for (const [name, value] of entries.filter(([key]) => !key.startsWith('$'))) {
    const isKnown = names.some((option) => option.toLowerCase() === name.toLowerCase());
    if (!isKnown || !value.trim())
      throw new ApiError('optionUnknown', [`${name}=${isKnown ? '' : '…'}`, names.join(', ')]);
  }
}
