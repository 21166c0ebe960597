import { DATE_ORDERS, SPREADSHEET_IMPORT } from '#contract';
import type { OperationSpec } from '../http/operation.js';
import { TEXT } from '../openapi/schemas.js';
import { MAX_FILE_MEBIBYTES } from './limits.js';
import { reportWithoutPeople } from './report.js';

export const SPREADSHEET_OPERATIONS = {
  importSpreadsheet: {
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
  },
} satisfies Record<string, OperationSpec>;
