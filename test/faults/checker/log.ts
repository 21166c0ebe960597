import type { LogEvent } from '../evidence.js';
import { TYPES } from './versions.js';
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
  const given = new Set<string>();
  for (const { id, type, data, sequence } of log) {
    // A revert brings back what was deleted, under the id that it had.
    const field = data.reason !== 'restore' && NEW_IDS[type];
    for (const label of [`event id ${id}`, ...(field ? [`${field} ${data[field]}`] : [])]) {
      if (given.has(label)) yield ['id given twice', `${label}, again in event ${sequence}`];
      given.add(label);
    }
  }
}
