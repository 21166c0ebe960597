import { z } from 'zod';
import { KINDS } from '#catalog';
import { APPROVAL, IMPACT } from './control.js';
import { author, component, time } from './shared.js';

const fields = { ...KINDS.roleTemplate.fields, ...KINDS.duty.fields, ...KINDS.module.fields };
const fieldValue = z.union([z.string().nullable(), z.int(), z.array(z.int()), z.array(z.string())]);
const changeKind = z.enum(['created', 'changed', 'deleted']);
const importKind = z.enum([...changeKind.options, 'adopted']);
const authors = z.array(component('Author', { userId: z.int(), name: z.string().nullable() }));

export const DIFFERENCE = component('Difference', {
  field: z.enum(Object.keys(fields) as (keyof typeof fields)[]),
  from: fieldValue,
  to: fieldValue,
  fromNames: z.array(z.string()).optional().describe('For a field of ids: the name of each in `from`'),
  toNames: z.array(z.string()).optional(),
});

export const NAMED_OBJECT = component('NamedObject', {
  objectType: z.enum(['roleTemplate', 'duty', 'module']),
  objectId: z.int(),
  name: z.string(),
});

export const OBJECT_CHANGE = NAMED_OBJECT.extend({
  kind: changeKind,
  differences: z.array(DIFFERENCE),
  authors: authors.describe('All who made the difference'),
}).meta({ id: 'ObjectChange' });

export const OBJECT_PENDING_DEPLOYMENT = OBJECT_CHANGE.extend({
  commitId: z.int().describe('The last commit that changed it'),
}).meta({ id: 'ObjectPendingDeployment' });

export const OBJECT_COMMIT = component('ObjectCommit', {
  commitId: z.int(),
  message: z.string(),
  time,
  committedBy: author,
  templateCount: z.int(),
  logId: z.string().describe("The log's id when the commit was made"),
  commitLink: z.string(),
  changes: z.array(OBJECT_CHANGE).optional().describe('Only where one commit is read: its first 1,000'),
  dutyCount: z.int(),
  moduleCount: z.int(),
  takenAlong: z
    .array(NAMED_OBJECT)
    .optional()
    .describe('Only in a new commit: what the named templates could not do without'),
  changesLink: z.string().describe('All of its changes, page by page'),
  authors,
  source: z
    .object({ logId: z.string(), company: z.string(), commitId: z.int() })
    .nullable()
    .describe('For an import: the commit that it brought'),
  revertedCommitId: z.int().nullable(),
  approvals: z.array(APPROVAL),
  awaitsApproval: z.boolean().describe('The company needs approvals, and this commit is neither approved nor deployed'),
});

export const DEPLOYMENT = component('Deployment', {
  commitId: z.int(),
  isRecorded: z.boolean().describe('False for a repeat, or a report older than the last'),
  templateCount: z.int().describe('How many deployed versions changed'),
  dutyCount: z.int(),
  moduleCount: z.int(),
  createsViolations: z.boolean().optional().describe('Only if `force` has given users duties that conflict'),
});

export const HISTORY_ENTRY = component('HistoryEntry', {
  sequence: z.int(),
  type: z.string().describe("The event's type"),
  time,
  changedBy: author,
  reason: z.string().nullable().describe('What moved the working copy'),
  commitId: z.int().nullable(),
  differences: z.array(DIFFERENCE),
});

const CONFLICT = component('Conflict', { errorMessageId: z.int(), message: z.string(), translatedMessage: z.string() });

export const OBJECT_IMPORT = component('ObjectImportReport', {
  commitId: z.int().nullable().describe("The target's new commit, if one was made"),
  changes: z.array(OBJECT_CHANGE.extend({ kind: importKind }).meta({ id: 'ImportedObjectChange' })),
  conflicts: z.array(CONFLICT).describe('In a dry run: what would stop the import'),
  overridden: z.array(CONFLICT).describe('The conflicts that `force` sets aside'),
  kept: z.array(NAMED_OBJECT).describe('What `keepNewer` leaves alone'),
  unmanaged: z.array(NAMED_OBJECT).describe('What the target has and the source lacks. `prune` deletes it'),
  impact: IMPACT.optional().describe('Of what it puts in force, or will after the approval'),
  noImpactBecause: z.string().optional().describe('In place of the impact'),
  awaitedCommitId: z
    .int()
    .nullable()
    .optional()
    .describe("Nothing is in force until this commit of the target's is approved, and the import is run again"),
  settledKeys: z.array(z.string()).optional().describe('In a dry run of a partial bundle: the entries not needed'),
});

export const DRIFT = component('Drift', {
  sinceCommitId: z.int().describe("The source's commit that this company last agreed with, or 0"),
  position: z.int(),
  keys: z.array(z.string()).describe('Of the objects that may differ from that commit'),
  next: z.int().nullable().describe('The `after` of the next page'),
});

export type Difference = z.infer<typeof DIFFERENCE>;
export type NamedObject = z.infer<typeof NAMED_OBJECT>;
export type ObjectChange = z.infer<typeof OBJECT_CHANGE>;
export type ObjectPendingDeployment = z.infer<typeof OBJECT_PENDING_DEPLOYMENT>;
export type ObjectCommit = z.infer<typeof OBJECT_COMMIT>;
export type Deployment = z.infer<typeof DEPLOYMENT>;
export type HistoryEntry = z.infer<typeof HISTORY_ENTRY>;
export type Conflict = z.infer<typeof CONFLICT>;
export type ObjectImportReport = z.infer<typeof OBJECT_IMPORT>;
