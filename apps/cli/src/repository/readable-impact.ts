import type { Impact, ObjectImportReport, UserImpact, Violation } from '#client';
import { counted } from '#runtime';
import { timeOf } from '../wording.js';

export type FoundImpact = Pick<ObjectImportReport, 'impact' | 'noImpactBecause'>;

/** `--json` has a hundred of each. */
const MAX_USERS = 20;
const MAX_ITEMS = 10;

/** `company` is for a command that concerns two. */
export function impactLines({ impact, noImpactBecause }: FoundImpact, company?: string): string[] {
  if (!impact) return noImpactBecause ? [`${noImpactBecause}.`] : [];

  const { usersAffected, users, newViolations, violations } = impact;
  const shown = users.slice(0, MAX_USERS);
  const unshown = usersAffected - new Set(shown.map(({ userId }) => userId)).size;
  const hasLaterPeriods = users.length > MAX_USERS && users[MAX_USERS]!.userId === shown.at(-1)!.userId;
  return [
    `Impact${company ? ` in ${company}` : ''}: ${summaryOf(impact)}`,
    ...shown.flatMap(userLines),
    ...(hasLaterPeriods ? ['  … and later periods of that user'] : []),
    ...(unshown > 0 ? [`  … and ${counted(unshown, 'more user')}`] : []),
    ...violations.slice(0, MAX_USERS).map(violationLine),
    ...(newViolations > MAX_USERS ? [`  … and ${counted(newViolations - MAX_USERS, 'more violation')}`] : []),
  ];
}

function summaryOf({ usersGaining, usersLosing, newViolations }: Impact): string {
  if (usersGaining + usersLosing + newViolations === 0) return "nobody's access changes.";
  const gaining = counted(usersGaining, 'user gains', 'users gain');
  return `${gaining} access, ${counted(usersLosing, 'loses', 'lose')} access, ${counted(newViolations, 'new violation')}.`;
}

function userLines(user: UserImpact): string[] {
  const namesOf = (duties: UserImpact['gainedDuties']): string[] => duties.map(({ name }) => name);
  return [
    [`  ${user.username} (${user.userId})`, ...whenOf(user)].join(', '),
    ...itemLines('- duty', namesOf(user.lostDuties), user.lostDutyCount),
    ...itemLines('- permission', user.lostPermissions, user.lostPermissionCount),
    ...itemLines('+ duty', namesOf(user.gainedDuties), user.gainedDutyCount),
    ...itemLines('+ permission', user.gainedPermissions, user.gainedPermissionCount),
  ];
}

function whenOf({ awaits, from, until }: UserImpact): string[] {
  const first = { return: 'once back from leave', activation: 'once activated' };
  return [awaits && first[awaits], from && `from ${timeOf(from)}`, until && `until ${timeOf(until)}`].filter(
    (part) => part !== null,
  );
}

function itemLines(label: string, items: string[], count: number): string[] {
  const rest = count > MAX_ITEMS ? [`… and ${count - MAX_ITEMS} more`] : [];
  return [...items.slice(0, MAX_ITEMS), ...rest].map((item) => `    ${label} ${item}`);
}

function violationLine({ user, duties, roles }: Violation): string {
  const sides = duties.map(({ name }, index) => `${name} (role ${roles[index]!.name})`);
  return `  violation: ${user.username} would have both ${sides.join(' and ')}`;
}
