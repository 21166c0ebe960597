import { z } from 'zod';
import { DIFFERENCE, NAMED_OBJECT } from './repository.js';
import { author, component, time } from './shared.js';

const auditValue = z.union([...DIFFERENCE.shape.from.options, z.boolean()]);

const AUDIT_DIFFERENCE = DIFFERENCE.extend({
  field: z.string(),
  from: auditValue,
  to: auditValue,
  fromNames: z.array(z.string()).optional().describe('For ids and coded values: the name of each in `from`'),
}).meta({ id: 'AuditDifference' });

export const AUDIT_ENTRY = component('AuditEntry', {
  sequence: z.int(),
  time,
  changedBy: author,
  type: z.string().describe("The event's type"),
  objectType: z
    .enum([...NAMED_OBJECT.shape.objectType.options, 'user', 'userAssignment', 'commit', 'import', 'company', 'log'])
    .describe('An approval and a deployment are about a commit, and a restore is about the log'),
  objectId: z.int().describe('For an import, the company or the log, the sequence'),
  name: z
    .string()
    .nullable()
    .describe("As it was then. A user's username, an assignment's role, a commit's message, an import's source"),
  subject: z
    .object({ userId: z.int(), username: z.string().describe('As it is now'), userLink: z.string() })
    .nullable()
    .describe('For a user or an assignment: the person concerned'),
  roleId: z.int().nullable().describe('For an assignment'),
  commitId: z.int().nullable(),
  reason: z.string().nullable().describe('What moved the working copy, ended the assignment or restored the log'),
  differences: z.array(AUDIT_DIFFERENCE),
});

export type AuditDifference = z.infer<typeof AUDIT_DIFFERENCE>;
export type AuditEntry = z.infer<typeof AUDIT_ENTRY>;
