import { z } from 'zod';

// The requests of the OpenID AuthZEN Authorization API 1.0, which says to ignore unknown fields.

const MAX_EVALUATIONS = 10_000;

const properties = z.object({}).nullish().describe('Ignored: only roles decide');

const searched = z.object({ type: z.string(), properties }).meta({ id: 'SearchedEntity' });
const entity = searched.extend({ id: z.string() }).meta({ id: 'Entity' });
const action = z.object({ name: z.string(), properties }).meta({ id: 'Action' });

// Free-form: an `explain` that is not `true` is the caller's own.
const context = z
  .object({ explain: z.unknown().optional().describe('If true, adds the reason to the decision') })
  .nullish();

export const EVALUATION = z.object({ subject: entity, action, resource: entity, context }).meta({ id: 'Evaluation' });

/** A copy without the name, since OpenAPI 3.0 cannot add null to a reference. */
const orNull = <Shape extends z.ZodRawShape>({
  shape,
}: z.ZodObject<Shape>): z.ZodOptional<z.ZodNullable<z.ZodObject<Shape>>> => z.object(shape).nullish();

export const EVALUATIONS = z
  .object({
    subject: orNull(entity),
    action: orNull(action),
    resource: orNull(entity),
    context,
    // One that is not valid is denied, and does not fail the others.
    evaluations: z
      .array(z.unknown().describe('An Evaluation. What it leaves out or has as null is taken from the top'))
      .max(MAX_EVALUATIONS)
      .nullish(),
    options: z
      .object({
        evaluations_semantic: z.enum(['execute_all', 'deny_on_first_deny', 'permit_on_first_permit']).nullish(),
      })
      .nullish(),
  })
  .meta({ id: 'Evaluations' });

const SEARCH = EVALUATION.extend({
  context: z.object({}).nullish(),
  page: z.object({ token: z.string().nullish(), limit: z.int().min(0).nullish() }).nullish(),
});

export const SUBJECT_SEARCH = SEARCH.extend({ subject: searched }).meta({ id: 'SubjectSearch' });
export const RESOURCE_SEARCH = SEARCH.extend({ resource: searched }).meta({ id: 'ResourceSearch' });
export const ACTION_SEARCH = SEARCH.omit({ action: true }).meta({ id: 'ActionSearch' });

export type Evaluation = z.infer<typeof EVALUATION>;
export type Evaluations = z.infer<typeof EVALUATIONS>;
export type SubjectSearch = z.infer<typeof SUBJECT_SEARCH>;
export type ResourceSearch = z.infer<typeof RESOURCE_SEARCH>;
export type ActionSearch = z.infer<typeof ACTION_SEARCH>;
