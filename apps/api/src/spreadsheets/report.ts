import { eventsOfType, perType, type AnyVersion, type CatalogEvent, type Edit, type EventType } from '#catalog';
import type { PeoplePlan, RolesPlan, RowOutcome, UserEdit } from '#catalog';
import { MAX_IN_SPREADSHEET_REPORT, USER_FIELDS, type SpreadsheetImport } from '#contract';
import type { StoredCatalog } from '#read-model';
import { digestOf } from '#runtime';
import { changedFields } from '../access/history.js';
import { namedDifferences, namedObject, Names } from '../repository/changes.js';

export type Plan = RolesPlan | PeoplePlan;

type Lists = Pick<SpreadsheetImport, 'changes' | 'users' | 'assignments' | 'skippedRows'>;

const NO_LISTS: Lists = { changes: [], users: [], assignments: [], skippedRows: [] };

export const withoutLists = (noListsBecause: string): Lists & { noListsBecause: string } => ({
  ...NO_LISTS,
  noListsBecause,
});

const first = <Item>(items: Item[]): Item[] => items.slice(0, MAX_IN_SPREADSHEET_REPORT);

const skippedIn = (plan: Plan | undefined): RowOutcome[] =>
  plan?.kind === 'people' ? plan.outcomes.filter(({ result }) => result !== 'added') : [];

/** From the events, which are all that a repeated request has. */
export function countsOf(events: CatalogEvent[], plan: Plan | undefined): NonNullable<SpreadsheetImport['counts']> {
  const count = (type: EventType): number => eventsOfType(events, type).length;
  return {
    rolesCreated: count('RoleTemplateCreated'),
    rolesChanged: count('RoleTemplateUpdated'),
    dutiesCreated: count('DutyCreated'),
    dutiesChanged: count('DutyUpdated'),
    modulesCreated: count('ModuleCreated'),
    usersCreated: count('UserCreated'),
    usersChanged: count('UserUpdated'),
    assignmentsAdded: count('AssignmentCreated'),
    rowsSkipped: skippedIn(plan).length,
  };
}

/** Stands for all that a plan does, listed or not, and so for the ids that new objects would get. */
export function markOf(plan: Plan, secret: string): string {
  const parts =
    plan.kind === 'roles'
      ? plan.edits.map(({ type, from, to, id }) => [type, id, from, to])
      : [...plan.users.map(userChange), ...plan.outcomes.map((outcome) => [outcome.result, assignmentOf(outcome)])];
  return digestOf([secret, ...parts.map((part) => digestOf(JSON.stringify(part)))].join());
}

export function listsOf(catalog: StoredCatalog, plan: Plan): Lists {
  if (plan.kind === 'roles') return { ...NO_LISTS, changes: objectChanges(catalog, plan.edits) };
  return {
    ...NO_LISTS,
    users: first(plan.users).map(userChange),
    assignments: first(plan.outcomes.filter(({ result }) => result === 'added')).map(assignmentOf),
    skippedRows: first(skippedIn(plan)).map((outcome) => ({
      ...assignmentOf(outcome),
      because: outcome.result as 'ended' | 'heldLonger',
    })),
  };
}

/** A sheet renames nothing, so the names are the same before and after. */
function objectChanges(catalog: StoredCatalog, edits: Edit[]): Lists['changes'] {
  const edited = perType(() => new Map<number, AnyVersion>());
  for (const { type, id, to } of edits) edited[type].set(id, to);
  const names = new Names(catalog, ({ type, id }) => edited[type].get(id));

  const rolesFirst = (['roleTemplate', 'duty', 'module'] as const).flatMap((wanted) =>
    edits.filter(({ type }) => type === wanted),
  );
  return first(rolesFirst).map(({ type, id, from, to, rows }) => ({
    ...namedObject({ type, id, name: to.name }),
    row: rows[0].number,
    kind: from ? 'changed' : 'created',
    differences: namedDifferences(type, { version: from, names }, { version: to, names }),
  }));
}

function userChange({ row, from, to }: UserEdit): Lists['users'][number] {
  const differences = changedFields({ from, to }, USER_FIELDS);
  return { row, userId: to.id, username: to.username, kind: from ? 'changed' : 'created', differences };
}

const assignmentOf = ({ row, user, role, validFrom, validTo }: RowOutcome): Lists['assignments'][number] => ({
  row,
  user: { userId: user.id, username: user.username },
  role: { roleId: role.id, name: role.name },
  validFrom,
  validTo,
});

/** A preview leaves no trace, so its counts would confirm guess after guess at a user's level or roles. */
export function reportWithoutPeople(report: SpreadsheetImport): SpreadsheetImport {
  if (report.kind !== 'people') return report;
  if (!report.isDryRun) return { ...report, ...withoutLists('The lists need the permission access:read') };
  return {
    ...report,
    counts: undefined,
    ...withoutLists('A preview needs the permission access:read to show what would change'),
  };
}
