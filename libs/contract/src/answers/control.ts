import { z } from 'zod';
import { author, component } from './shared.js';

/** How many of each list an impact shows. Its counts are of all. */
export const MAX_IN_IMPACT = 100;

export const IMPACT_WITHHELD = { noImpactBecause: 'The impact on users needs the permission access:read' };

const duties = z.array(component('NamedDuty', { dutyId: z.int(), name: z.string() }));

export const VIOLATION = component('Violation', {
  user: z.object({ userId: z.int(), username: z.string() }),
  duties: duties.describe('The two that conflict'),
  roles: z
    .array(z.object({ roleId: z.int(), name: z.string(), userAssignmentId: z.int() }))
    .describe('Through which the user has each, in the same order'),
  exceptionReason: z.string().nullable().describe('Null if nobody has accepted it'),
});

const USER_IMPACT = component('UserImpact', {
  userId: z.int(),
  username: z.string(),
  from: z.iso.datetime().nullable().describe('When the difference begins. Null: at once'),
  until: z.iso.datetime().nullable().describe('When it ends. Null: it has no end'),
  awaits: z
    .enum(['return', 'activation'])
    .nullable()
    .describe('For a user who is on leave or inactive: what must happen first'),
  gainedDuties: duties,
  lostDuties: duties,
  gainedPermissions: z.array(z.string()),
  lostPermissions: z.array(z.string()),
  gainedDutyCount: z.int(),
  lostDutyCount: z.int(),
  gainedPermissionCount: z.int(),
  lostPermissionCount: z.int(),
});

export const IMPACT = z
  .object({
    usersGaining: z.int(),
    usersLosing: z.int(),
    usersAffected: z.int().describe('Those who gain, lose or both, now or later'),
    users: z.array(USER_IMPACT).describe('An item for each user and period, in that order'),
    newViolations: z.int(),
    violations: z.array(VIOLATION).describe('The new ones'),
  })
  .meta({ id: 'Impact', description: `The counts are exact. Each list has its first ${MAX_IN_IMPACT}` });

export const APPROVAL = component('Approval', {
  commitId: z.int(),
  approvedBy: author,
  time: z.iso.datetime(),
  comment: z.string().nullable(),
});

export type Violation = z.infer<typeof VIOLATION>;
export type UserImpact = z.infer<typeof USER_IMPACT>;
export type Impact = z.infer<typeof IMPACT>;
export type Approval = z.infer<typeof APPROVAL>;
