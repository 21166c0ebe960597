import { AUTHZEN_CONFIGURATION, DECISION, DECISIONS, FOUND_ACTIONS, FOUND_ENTITIES, GRANT } from '#contract';
import { grantsAt } from '#read-model';
import { listOf, type OperationSpec } from '../http/operation.js';
import { ACTION_SEARCH, EVALUATION, EVALUATIONS, RESOURCE_SEARCH, SUBJECT_SEARCH } from './questions.js';

const subject = { type: 'user', id: 'ann' };
const action = { name: 'receive' };
const resource = { type: 'goods', id: '4711' };

const CHECK = { needs: ['access:check'], needsCompany: true } satisfies Partial<OperationSpec>;

export const DECISION_OPERATIONS = {
  listGrants: {
    summary: 'List who may do what, and why',
    needs: ['access:read'],
    takesAsOf: true,
    ...listOf('grants', GRANT, grantsAt(''), 1000),
  },
  evaluate: {
    summary: 'Ask whether a user may do something',
    ...CHECK,
    question: { schema: EVALUATION, example: { subject, action, resource, context: { explain: true } } },
    plain: DECISION,
  },
  evaluateMany: {
    summary: 'Ask many such questions at once',
    ...CHECK,
    question: {
      schema: EVALUATIONS,
      example: { subject, resource, evaluations: [{ action }, { action: { name: 'ship' } }] },
    },
    plain: DECISIONS,
  },
  searchSubjects: {
    summary: 'Find the users who may do something',
    ...CHECK,
    question: { schema: SUBJECT_SEARCH, example: { subject: { type: subject.type }, action, resource } },
    plain: FOUND_ENTITIES,
  },
  searchResources: {
    summary: 'Find the resources that a user may do something to',
    ...CHECK,
    question: { schema: RESOURCE_SEARCH, example: { subject, action, resource: { type: resource.type } } },
    plain: FOUND_ENTITIES,
  },
  searchActions: {
    summary: 'Find what a user may do to a resource',
    ...CHECK,
    question: { schema: ACTION_SEARCH, example: { subject, resource } },
    plain: FOUND_ACTIONS,
  },
  readConfiguration: { summary: 'Find the AuthZEN routes', isOpen: true, plain: AUTHZEN_CONFIGURATION },
} satisfies Record<string, OperationSpec>;
