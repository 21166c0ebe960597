import { Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { SpreadsheetImport } from '#contract';
import type { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, CurrentContext, Operation } from '../http/decorators.js';
import type { RequestContext } from '../http/request-context.js';
import { SPREADSHEET_OPERATIONS } from './operations.js';
import { SpreadsheetImports } from './spreadsheet-imports.js';

@ApiTags('Spreadsheets')
@Controller('system/spreadsheet-imports')
export class SpreadsheetsController {
  constructor(private readonly imports: SpreadsheetImports) {}

  @Post()
  @Operation(SPREADSHEET_OPERATIONS.importSpreadsheet)
  import(
    @CurrentCall() call: Call,
    @CurrentContext() { query, bodyBytes }: RequestContext,
  ): Promise<Answer<{ spreadsheetImport: SpreadsheetImport }>> {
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
