import { ApiError, type Decision, type Language } from '#contract';
import type { Call } from '../http/index.js';
import type { Decider } from './decider.js';
import { EVALUATION, type Evaluations } from './questions.js';
import { checkedOrFault, isObject } from './read-question.js';

type Defaults = Omit<Evaluations, 'evaluations' | 'options'>;

const STOPS_AT = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true };

/** In order, as far as the semantic goes. An evaluation's own subject, action, resource or context replaces the default whole. */
export function decideMany(
  decider: Decider,
  { evaluations, options, ...defaults }: Evaluations,
  { request: { language }, store }: Call,
): Decision[] {
  const stopsAt = STOPS_AT[options?.evaluations_semantic ?? 'execute_all'];
  const decisions: Decision[] = [];
  for (const given of evaluations ?? []) {
    // One that is denied without a lookup takes time too.
    store.follower.projection.meter.spend(1);
    decisions.push(decideOne(decider, isObject(given) ? withDefaults(given, defaults) : given, language));
    if (decisions.at(-1)!.decision === stopsAt) break;
  }
  return decisions;
}

const withDefaults = (own: Defaults, defaults: Defaults): Defaults => ({
  subject: own.subject ?? defaults.subject,
  action: own.action ?? defaults.action,
  resource: own.resource ?? defaults.resource,
  context: own.context ?? defaults.context,
});

function decideOne(decider: Decider, given: unknown, language: Language): Decision {
  const evaluation = checkedOrFault(EVALUATION, given);
  if (!(evaluation instanceof ApiError)) return decider.decide(evaluation);
  return { decision: false, context: { error: { status: 400, message: evaluation.text(language) } } };
}
