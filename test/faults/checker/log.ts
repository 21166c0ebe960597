import type { LogEvent } from '../evidence.js';
import { stepOf, TYPES } from './versions.js';
import type { Violations } from './violation.js';

/** The events of one command. */
export type Change = LogEvent[];

export function changesIn(log: LogEvent[]): Change[] {
  const changes: Change[] = [];
  for (const event of log) {
    if (changes.at(-1)?.[0].changeEnd === event.changeEnd) changes.at(-1)!.push(event);
    else changes.push([event]);
  }
  return changes;
}

/** What the service records of its own accord. */
export const isUnasked = (change: Change): boolean =>
  change.every(({ type }) => ['ApprovalRequired', 'ApprovalLifted', 'LogRestored'].includes(type));

export function* checkShape(log: LogEvent[]): Violations {
  for (const [index, { sequence, logId }] of log.entries()) {
    const before = log[index - 1];
    if (sequence !== (before?.sequence ?? 0) + 1) yield ['gap in the log', `before event ${sequence}`];
    // No fault here loses events, so nothing may take the log for a restored one.
    if (before && logId !== before.logId) yield ['log id changed', `at event ${sequence}`];
  }
  for (const change of changesIn(log)) {
    const { sequence, changeEnd, type, data } = change.at(-1)!;
    const countOf = (prefix: string) =>
      change.filter((event) => event.type === `${prefix}Committed` && event.data.commitId === data.commitId).length;
    const isMiscounted =
      type === 'CommitRecorded' && TYPES.some((of) => data[`${of.type}Count`] !== countOf(of.prefix));
    if (sequence !== changeEnd || isMiscounted) yield ['change not whole', `the one that ends at ${changeEnd}`];
  }
}

const NEW_IDS: Record<string, string> = {
  RoleTemplateCreated: 'roleTemplateId',
  DutyCreated: 'dutyId',
  ModuleCreated: 'moduleId',
  CommitRecorded: 'commitId',
  UserCreated: 'subjectUserId',
  AssignmentCreated: 'userAssignmentId',
};

export function* checkIds(log: LogEvent[]): Violations {
  const [given, deleted] = [new Set<string>(), new Set<string>()];
  for (const event of log) {
    const { id, type, data, sequence } = event;
    // A revert or an import brings back what was deleted, under the id that it had.
    const step = stepOf(event);
    const isBack = data.reason === 'restore' || (data.reason === 'import' && deleted.has(step!.object));
    const field = !isBack && NEW_IDS[type];
    if (step && !step.version) deleted.add(step.object);
    for (const label of [`event id ${id}`, ...(field ? [`${field} ${data[field]}`] : [])]) {
      if (given.has(label)) yield ['id given twice', `${label}, again in event ${sequence}`];
      given.add(label);
    }
  }
}
