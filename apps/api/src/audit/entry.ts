import type { AnyVersion, Assignment } from '#catalog';
import { descriptionOf, DOMAINS, type AuditDifference, type AuditEntry, type Domain } from '#contract';
import { statesAround, type StoredCatalog, type TrailEntry } from '#read-model';
import { ASSIGNMENT_TERMS, changedFields, USER_FIELDS_IN_HISTORY } from '../access/history.js';
import type { Call } from '../http/index.js';
import { historyDifferences } from '../repository/changes.js';

type States = ReturnType<typeof statesAround>;

const CODED: Partial<Record<string, Domain>> = { status: DOMAINS.User.Status, userLevel: DOMAINS.User.UserLevel };

export function auditEntry(call: Call, catalog: StoredCatalog, entry: TrailEntry): AuditEntry {
  const { sequence, time, userId, type, objectType, objectId, name, subjectUserId, commitId, reason } = entry;

  const subject = subjectUserId === null ? undefined : catalog.people.user(subjectUserId);
  const states = statesAround(catalog.sql, entry);
  return {
    sequence,
    time,
    changedBy: call.authorAt({ userId, position: sequence }),
    type,
    objectType,
    objectId,
    name,
    subject: subject ? { userId: subject.id, username: subject.username, userLink: call.userLink(subject.id) } : null,
    roleId: objectType === 'userAssignment' ? (states.to as Assignment).roleId : null,
    commitId,
    reason,
    differences: differencesOf(call, catalog, entry, states),
  };
}

function differencesOf(call: Call, catalog: StoredCatalog, entry: TrailEntry, { from, to }: States): AuditDifference[] {
  switch (entry.objectType) {
    case 'user':
      return changedFields({ from, to: to! }, USER_FIELDS_IN_HISTORY).map((difference) => described(call, difference));
    case 'userAssignment':
      return changedFields({ from, to: to! }, ASSIGNMENT_TERMS);
    case 'commit':
    case 'import':
    case 'company':
    case 'log':
      return changedFields({ from, to: to! }, Object.keys(to!));
    default: {
      const versions = { from: from as AnyVersion | null, to: to as AnyVersion | null };
      return historyDifferences(catalog, entry.objectType, { ...entry, ...versions });
    }
  }
}

function described({ request }: Call, difference: AuditDifference): AuditDifference {
  const domain = CODED[difference.field];
  if (!domain) return difference;
  const namesOf = (value: unknown): string[] =>
    typeof value === 'number' ? [descriptionOf(domain, value, request.language)] : [];
  return { ...difference, fromNames: namesOf(difference.from), toNames: namesOf(difference.to) };
}
