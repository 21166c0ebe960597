// How a check is asked, and what its answer must look like before access may rest on it.
import { partsOf } from '#catalog';
import type { Decision, Decisions, FoundEntities } from '#contract';
import type { Evaluation, Evaluations } from './questions.js';
import type { Resources } from './transport/resources.js';

const STOPS_AT = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true };

export function evaluationOf(username: string, permission: string): Evaluation {
  const parts = partsOf(permission);
  if (!parts) {
    throw new Error(`"${permission}" is not a permission. Write TYPE:ACTION or TYPE:ACTION:ID, as in order:approve.`);
  }
  const { type, action, id = '' } = parts;
  return { subject: { type: 'user', id: username }, action: { name: action }, resource: { type, id } };
}

export const isDecision = (body?: Partial<Decision>): boolean => typeof body?.decision === 'boolean';

/** One decision for each evaluation, as far as the semantic goes. With one more or less, none can be told whose it is. */
export function answersAll({ evaluations: asked, options }: Evaluations, body?: Decisions): boolean {
  const decisions = body?.evaluations;
  if (!Array.isArray(decisions) || !decisions.every(isDecision)) return false;

  const stopsAt = STOPS_AT[options?.evaluations_semantic ?? 'execute_all'];
  const stop = decisions.findIndex(({ decision }) => decision === stopsAt);
  return decisions.length === Math.min(stop < 0 ? Infinity : stop + 1, asked.length);
}

/** The results of every page. */
export async function search<Result>(
  api: Resources,
  kind: 'subject' | 'resource' | 'action',
  question: object,
): Promise<{ results: Result[]; isEveryIdAllowed: boolean }> {
  const pages: FoundEntities[] = [];
  const tokens: string[] = [];
  const isExpected = (body?: object): boolean => isNextPage(kind === 'action' ? 'name' : 'id', tokens, body);
  for (;;) {
    const asked = { ...question, page: { token: tokens.at(-1) } };
    const found = await api.check<FoundEntities>(`search/${kind}`, asked, isExpected);
    pages.push(found);
    if (!found.page?.next_token) break;
    tokens.push(found.page.next_token);
  }
  const isEveryIdAllowed = pages.every(({ context }) => context?.isEveryIdAllowed === true);
  return { results: pages.flatMap(({ results }) => results as Result[]), isEveryIdAllowed };
}

/** A page that leads back to an earlier one would be followed for ever. */
function isNextPage(key: 'id' | 'name', tokens: string[], body?: Partial<FoundEntities>): boolean {
  const results: Record<string, unknown>[] | undefined = body?.results;
  const isNew = !tokens.includes(body?.page?.next_token ?? '');
  return isNew && Array.isArray(results) && results.every((result) => typeof result?.[key] === 'string');
}
