import { SPREADSHEET_IMPORT } from '#contract';
import type { OperationSpec } from '../http/operation.js';
import { MAX_FILE_MEBIBYTES } from './limits.js';

export const SPREADSHEET_OPERATIONS = {
  importSpreadsheet: {
    summary: 'Import roles or people from a CSV or xlsx file, all or nothing',
    needsOneOf: ['templates:write', 'access:write'],
    file: {
      mediaTypes: ['text/csv', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
      maxMebibytes: MAX_FILE_MEBIBYTES,
      example: 'Role,Duty,Permission\nStock keeper,Count stock,stock:count\n',
    },
    status: [201, 200],
    output: { root: 'spreadsheetImport', item: SPREADSHEET_IMPORT },
  },
} satisfies Record<string, OperationSpec>;
