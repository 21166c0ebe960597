import { z } from 'zod';
import { userReference } from './shared.js';

const time = z.iso.datetime();
const fieldValue = z.union([z.string().nullable(), z.int(), z.array(z.int())]);

const DIFFERENCE = z.object({
  field: z.enum(['name', 'description', 'type', 'requiredUserLevel', 'moduleId', 'dutyIds']),
  from: fieldValue,
  to: fieldValue,
  fromNames: z.array(z.string()).optional().describe('For moduleId and dutyIds: the name of each id in `from`'),
  toNames: z.array(z.string()).optional(),
});

export const CHANGE = z.object({
  roleTemplateId: z.int(),
  name: z.string(),
  kind: z.enum(['created', 'changed', 'deleted']),
  differences: z.array(DIFFERENCE),
});

export const PENDING_DEPLOYMENT = CHANGE.extend({ commitId: z.int().describe('The last commit of this template') });

export const COMMIT = z.object({
  commitId: z.int(),
  message: z.string(),
  time,
  committedBy: userReference,
  templateCount: z.int(),
  logId: z.string().describe("The log's id when the commit was made"),
  commitLink: z.string(),
  changes: z.array(CHANGE).optional().describe('Only where one commit is read'),
});

export const DEPLOYMENT = z.object({
  commitId: z.int(),
  isRecorded: z.boolean().describe('False for a repeat, or a report older than the last'),
  templateCount: z.int().describe('How many deployed versions changed'),
});

export const HISTORY_ENTRY = z.object({
  sequence: z.int(),
  type: z.string().describe("The event's type"),
  time,
  changedBy: userReference,
  reason: z.string().nullable().describe('What moved the working copy'),
  commitId: z.int().nullable(),
  differences: z.array(DIFFERENCE),
});

const CONFLICT = z.object({ errorMessageId: z.int(), message: z.string(), translatedMessage: z.string() });

export const IMPORT = z.object({
  commitId: z.int().nullable().describe("The target's new commit, if one was made"),
  changes: z.array(CHANGE.extend({ kind: z.enum(['created', 'changed', 'deleted', 'adopted']) })),
  conflicts: z.array(CONFLICT).describe('In a dry run: what would stop the import'),
  overridden: z.array(CONFLICT).describe('The conflicts that `force` sets aside'),
});

export type Difference = z.infer<typeof DIFFERENCE>;
export type Change = z.infer<typeof CHANGE>;
export type PendingDeployment = z.infer<typeof PENDING_DEPLOYMENT>;
export type Commit = z.infer<typeof COMMIT>;
export type Deployment = z.infer<typeof DEPLOYMENT>;
export type HistoryEntry = z.infer<typeof HISTORY_ENTRY>;
export type Conflict = z.infer<typeof CONFLICT>;
export type ImportReport = z.infer<typeof IMPORT>;
