import { valueOf, type Assignment, type User } from '#catalog';
import { ACCESS_HISTORY_ENTRY, type AccessHistoryEntry } from '#contract';
import { historyOfUser, type PastState } from '#read-model';
import { listOf, type Call, type OperationSpec } from '../http/index.js';

export const USER_FIELDS_IN_HISTORY: (keyof User)[] = [
  'status',
  'firstName',
  'name',
  'userLevel',
  'username',
  'email',
  'mobilePhone',
];

/** An assignment's fields, besides its user and its role. */
export const ASSIGNMENT_TERMS: (keyof Assignment)[] = ['validFrom', 'validTo', 'comment', 'exceptionReason'];

type Value = AccessHistoryEntry['differences'][number]['to'];

export const LIST_HISTORY = {
  summary: 'List its events',
  needs: ['access:read'],
  ...listOf('history', ACCESS_HISTORY_ENTRY, historyOfUser(0)),
} satisfies OperationSpec;

export function historyEntry<State extends object>(
  call: Call,
  { sequence, type, time, userId, ...states }: PastState<State>,
  fields: (keyof State & string)[],
): AccessHistoryEntry {
  return {
    sequence,
    type,
    time,
    changedBy: call.authorAt({ userId, position: sequence }),
    differences: changedFields(states, fields),
  };
}

export const changedFields = <Field extends string>(
  { from, to }: Pick<PastState<object>, 'from' | 'to'>,
  fields: readonly Field[],
): { field: Field; from: Value; to: Value }[] =>
  fields
    .map((field) => ({ field, from: (from && valueOf(from, field)) as Value, to: valueOf(to, field) as Value }))
    .filter((difference) => difference.from !== difference.to);
