import { z } from 'zod';
import { IN_FORCE_SQL } from '#catalog';
import { DUTY } from './definitions.js';
import { author, component, description, time } from './shared.js';
import { ROLE_TEMPLATE } from './templates.js';

export const ROLE = component('Role', {
  roleId: z.int(),
  ...ROLE_TEMPLATE.omit({ roleTemplateId: true, requiredModule: true, repository: true, roleTemplateLink: true }).shape,
  roleLink: z.string(),
});

export const ROLE_DUTY = DUTY.omit({ repository: true }).meta({ id: 'RoleDuty' });

export const PRIVILEGE = component('Privilege', { permission: z.object({ name: z.string() }) });

export const USER = component('User', {
  userId: z.int(),
  status: z.int().describe('4 active, 7 on leave, 9 inactive'),
  statusDescription: description,
  firstName: z.string().nullable(),
  name: z.string(),
  userLevel: z.int(),
  userLevelDescription: description,
  authentication: z.object({
    username: z.string(),
    oneTimePassword: z.object({ email: z.string().nullable(), mobilePhone: z.string().nullable() }),
  }),
  userLink: z.string(),
});

export const USER_OR_AUTHOR = USER.partial()
  .extend({ userId: z.int(), name: z.string().nullable(), userLink: z.string() })
  .meta({
    id: 'UserOrAuthor',
    description:
      'An author has only an id, a name and a link. Without access:read, a user has only those, and the name is null',
  });

/** Why an assignment is not in force. Of several reasons, the first is given. */
export const NOT_IN_FORCE_REASONS = Object.keys(IN_FORCE_SQL) as NotInForceReason[];

export const USER_ASSIGNMENT = z
  .object({
    userAssignmentId: z.int(),
    status: z.int().describe('3 not yet active, 4 active, 9 ended'),
    statusDescription: description,
    validFrom: time,
    validTo: time.nullable().describe('The first instant at which it no longer holds'),
    comment: z.string().nullable().optional(),
    user: z.object({ userId: z.int(), username: z.string().optional(), userLink: z.string() }),
    role: z.object({
      roleId: z.int(),
      name: z.string().nullable().describe('Null, like the link, while the role is not deployed'),
      roleLink: z.string().nullable(),
    }),
    isInForce: z.boolean(),
    notInForceBecause: z
      .string()
      .nullable()
      .describe(`One of: ${NOT_IN_FORCE_REASONS.join(', ')}`),
    userAssignmentLink: z.string(),
  })
  .meta({
    id: 'UserAssignment',
    description: 'Without access:read, a write gives its id and link. Only a new one also has what was sent',
  });

const fieldValue = z.union([z.string().nullable(), z.int()]);

export const ACCESS_HISTORY_ENTRY = component('AccessHistoryEntry', {
  sequence: z.int(),
  type: z.string().describe("The event's type"),
  time,
  changedBy: author,
  differences: z.array(z.object({ field: z.string(), from: fieldValue, to: fieldValue })),
});

export type Role = z.infer<typeof ROLE>;
export type RoleDuty = z.infer<typeof ROLE_DUTY>;
export type Privilege = z.infer<typeof PRIVILEGE>;
export type UserDetails = z.infer<typeof USER>;
export type UserOrAuthor = z.infer<typeof USER_OR_AUTHOR>;
export type NotInForceReason = keyof typeof IN_FORCE_SQL;
export type UserAssignment = z.infer<typeof USER_ASSIGNMENT>;
export type AccessHistoryEntry = z.infer<typeof ACCESS_HISTORY_ENTRY>;
