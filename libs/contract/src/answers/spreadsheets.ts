import { z } from 'zod';
import { OBJECT_CHANGE } from './repository.js';
import { component } from './shared.js';

/** How many of each list a report shows. Its counts are of all. */
export const MAX_IN_SPREADSHEET_REPORT = 1000;

export const DATE_ORDERS = ['dmy', 'mdy'] as const;

/** What a sheet can change in a user. */
export const USER_FIELDS = ['name', 'firstName', 'email', 'userLevel'] as const;

const row = z.int().describe('The first row that names it, as a spreadsheet program numbers them');
const kind = z.enum(['created', 'changed']);
const value = z.union([z.string().nullable(), z.int()]);

const CHANGE = OBJECT_CHANGE.omit({ authors: true }).extend({ row, kind }).meta({ id: 'SpreadsheetChange' });

const USER = component('SpreadsheetUser', {
  row,
  userId: z.int(),
  username: z.string(),
  kind,
  differences: z.array(z.object({ field: z.enum(USER_FIELDS), from: value, to: value })),
});

const ASSIGNMENT = component('SpreadsheetAssignment', {
  row,
  user: z.object({ userId: z.int(), username: z.string() }),
  role: z.object({ roleId: z.int(), name: z.string() }),
  validFrom: z.iso.datetime().nullable().describe('Null for at once'),
  validTo: z.iso.datetime().nullable().describe('The first moment without the role'),
});

const SKIPPED_ROW = ASSIGNMENT.extend({
  because: z
    .enum(['ended', 'heldLonger'])
    .describe('Its last day has passed, or the user holds the role for more time than the row gives'),
}).meta({ id: 'SkippedRow' });

export const SPREADSHEET_IMPORT = z
  .object({
    kind: z.enum(['roles', 'people']),
    isDryRun: z.boolean(),
    sheet: z.string().nullable().describe('Null for CSV'),
    headerRow: z.int().describe('What stands above it is not read'),
    rowCount: z.int().describe('Those below the header that are not empty'),
    mark: z.string().nullable().describe('For ifMark. Null in the answer to a repeated request'),
    counts: z
      .object({
        rolesCreated: z.int(),
        rolesChanged: z.int(),
        dutiesCreated: z.int(),
        dutiesChanged: z.int(),
        modulesCreated: z.int(),
        usersCreated: z.int(),
        usersChanged: z.int(),
        assignmentsAdded: z.int(),
        rowsSkipped: z.int(),
      })
      .optional()
      .describe('A dry run of people has them only with access:read'),
    changes: z.array(CHANGE).describe('To working copies: roles, then duties, then modules'),
    users: z.array(USER),
    assignments: z.array(ASSIGNMENT),
    skippedRows: z.array(SKIPPED_ROW),
    noListsBecause: z.string().optional(),
  })
  .meta({
    id: 'SpreadsheetImport',
    description: `The counts are exact. Each list has its first ${MAX_IN_SPREADSHEET_REPORT}`,
  });

export type DateOrder = (typeof DATE_ORDERS)[number];
export type SpreadsheetImport = z.infer<typeof SPREADSHEET_IMPORT>;
