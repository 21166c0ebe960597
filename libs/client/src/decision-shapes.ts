import type { Decision, Decisions, FoundEntities } from '#contract';
import type { Evaluations } from './questions.js';

// What an answer must look like before access may rest on it.

const STOPS_AT = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true };

export const isDecision = (body?: Partial<Decision>): boolean => typeof body?.decision === 'boolean';

/** One decision for each evaluation, as far as the semantic goes. With one more or less, none can be told whose it is. */
export function answersAll({ evaluations: asked, options }: Evaluations, body?: Decisions): boolean {
  const decisions = body?.evaluations;
  if (!Array.isArray(decisions) || !decisions.every(isDecision)) return false;

  const stopsAt = STOPS_AT[options?.evaluations_semantic ?? 'execute_all'];
  const stop = decisions.findIndex(({ decision }) => decision === stopsAt);
  return decisions.length === Math.min(stop < 0 ? Infinity : stop + 1, asked.length);
}

/** A page that leads back to an earlier one would be followed for ever. */
export function isNextPage(key: 'id' | 'name', tokens: string[], body?: Partial<FoundEntities>): boolean {
  const results: Record<string, unknown>[] | undefined = body?.results;
  const isNew = !tokens.includes(body?.page?.next_token ?? '');
  return isNew && Array.isArray(results) && results.every((result) => typeof result?.[key] === 'string');
}
