import { z } from 'zod';
import { NOT_IN_FORCE_REASONS } from './access.js';
import { component } from './shared.js';

export const GRANT = component('Grant', {
  user: z.object({ userId: z.int(), username: z.string() }),
  role: z.object({ roleId: z.int(), name: z.string() }),
  duty: z.object({ dutyId: z.int(), name: z.string() }),
  permission: z.string().nullable().describe('Null for a duty that has none'),
  validTo: z.iso.datetime().nullable().describe('When the assignment is to end'),
});

// The rest are answers of the OpenID AuthZEN Authorization API 1.0.

/** A role that is not deployed has no duties, so it is never the reason. */
const OF_ASSIGNMENTS = NOT_IN_FORCE_REASONS.filter((reason) => reason !== 'roleNotDeployed');

const REASONS = [
  'granted',
  'notGranted',
  'unknownUser',
  'unknownSubjectType',
  'notPermission',
  ...OF_ASSIGNMENTS,
] as const;

const EXPLANATION = GRANT.omit({ user: true })
  .partial()
  .extend({
    reason: z
      .string()
      .optional()
      .describe(`With context.explain, one of: ${REASONS.join(', ')}`),
    message: z.string().optional().describe('The same as a sentence'),
    error: z
      .object({ status: z.int(), message: z.string() })
      .optional()
      .describe('For one of many evaluations that is not valid'),
  })
  .meta({ id: 'Explanation' });

export const DECISION = component('Decision', { decision: z.boolean(), context: EXPLANATION.optional() });

export const DECISIONS = DECISION.partial()
  .extend({ evaluations: z.array(DECISION).optional() })
  .meta({ id: 'Decisions', description: 'A request without evaluations gets one decision instead of the list' });

const page = component('SearchPage', {
  next_token: z.string().describe('Empty on the last page'),
  count: z.int(),
  total: z.int(),
}).optional();

export const FOUND_ENTITIES = component('FoundEntities', {
  page,
  context: z
    .object({ isEveryIdAllowed: z.boolean() })
    .optional()
    .describe('In a resource search, if the user may also act on ids that no permission names'),
  results: z.array(z.object({ type: z.string(), id: z.string() })),
});

export const FOUND_ACTIONS = component('FoundActions', { page, results: z.array(z.object({ name: z.string() })) });

export const AUTHZEN_CONFIGURATION = component('AuthzenConfiguration', {
  policy_decision_point: z.string(),
  access_evaluation_endpoint: z.string(),
  access_evaluations_endpoint: z.string(),
  search_subject_endpoint: z.string(),
  search_resource_endpoint: z.string(),
  search_action_endpoint: z.string(),
  company_selection: z.string().optional().describe('How to name a company, where this request named none'),
});

export type Grant = z.infer<typeof GRANT>;
export type DecisionReason = (typeof REASONS)[number];
export type Decision = z.infer<typeof DECISION>;
export type Decisions = z.infer<typeof DECISIONS>;
export type FoundEntities = z.infer<typeof FOUND_ENTITIES>;
export type FoundActions = z.infer<typeof FOUND_ACTIONS>;
export type AuthzenConfiguration = z.infer<typeof AUTHZEN_CONFIGURATION>;
