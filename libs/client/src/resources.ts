import { z } from 'zod';

// What the API answers with. These schemas give the types, the OpenAPI document and the names that $select takes.

const description = z.string().optional().describe('With $showDomainDescriptions=true');
const time = z.iso.datetime();
const userReference = z.object({ userId: z.int(), userLink: z.string() });

export const PAGING = z.object({
  pageSize: z.int(),
  position: z.int().describe("The first item's place in the list, from 1"),
  page: z.int(),
  firstPageKey: z.string(),
  firstPage: z.string(),
  previousPageKey: z.string().nullable(),
  previousPage: z.string().nullable(),
  nextPageKey: z.string().nullable(),
  nextPage: z.string().nullable(),
  size: z.int().optional().describe('With $inlinecount=allpages, as are lastPageKey and lastPage'),
  lastPageKey: z.string().optional(),
  lastPage: z.string().optional(),
});

export const ROLE_TEMPLATE = z.object({
  roleTemplateId: z.int(),
  status: z.int().describe('1 new, 4 active once deployed'),
  statusDescription: description,
  name: z.string(),
  description: z.string().nullable(),
  type: z.int().describe('1 company, 2 organizational unit'),
  typeDescription: description,
  requiredUserLevel: z.int(),
  requiredUserLevelDescription: description,
  requiredModule: z.object({
    moduleId: z.int().nullable(),
    name: z.string().nullable(),
    moduleLink: z.string().nullable(),
  }),
  repository: z
    .object({
      scope: z.enum(['LOCAL', 'GLOBAL']).describe('GLOBAL if imported'),
      scopeDescription: description,
      isChanged: z.boolean().describe('The working and the committed version differ'),
      changedBy: userReference,
      isPendingDeployment: z.boolean().describe('The committed and the deployed version differ'),
    })
    .optional()
    .describe('Needs the permission repository:read'),
  roleTemplateLink: z.string(),
});

export const DUTY = z.object({
  dutyId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  requiredUserLevel: z.int(),
  requiredUserLevelDescription: description,
  dutyLink: z.string(),
});

export const MODULE = z.object({
  moduleId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  moduleLink: z.string(),
});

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

export const USER = z.object({ userId: z.int(), name: z.string().nullable(), userLink: z.string() });

export const SESSION = z.object({ pid: z.int(), database: z.string(), apiClientId: z.string() });

export const ERROR_MESSAGE = z.object({
  errorMessageId: z.int(),
  httpStatusCode: z.int(),
  message: z.string(),
  translatedMessage: z.string(),
  errorMessageLink: z.string(),
});

export const DOMAIN_VALUE = z.object({ key: z.string(), description: z.string() });

export type Paging = z.infer<typeof PAGING>;
export type RoleTemplate = z.infer<typeof ROLE_TEMPLATE>;
export type Duty = z.infer<typeof DUTY>;
export type Module = z.infer<typeof MODULE>;
export type Difference = z.infer<typeof DIFFERENCE>;
export type Change = z.infer<typeof CHANGE>;
export type PendingDeployment = z.infer<typeof PENDING_DEPLOYMENT>;
export type Commit = z.infer<typeof COMMIT>;
export type Deployment = z.infer<typeof DEPLOYMENT>;
export type HistoryEntry = z.infer<typeof HISTORY_ENTRY>;
export type Conflict = z.infer<typeof CONFLICT>;
export type ImportReport = z.infer<typeof IMPORT>;
export type Session = z.infer<typeof SESSION>;
