import { ErrorId } from '#client';
import type { Conflict, Difference, NamedObject, ObjectCommit, Promotion } from '#client';
import { counted } from '#runtime';
import { faultLines, shortened, timeOf } from '../wording.js';
import { impactLines } from './readable-impact.js';

type Change = Promotion['objectChanges'][number];
/** What an import and a promotion both report. */
type Imported = Omit<Promotion, 'commitId' | 'targetCommitId'>;

const shown = (value: unknown): string => (value === null || value === undefined ? 'none' : JSON.stringify(value));

const INDENT = ' '.repeat(10);

export function objectName({ objectType, objectId, name }: NamedObject, note = ''): string {
  return `${objectType === 'roleTemplate' ? '' : `${objectType} `}${name} (${objectId}${note})`;
}

const authorNames = (authors: Change['authors']): string =>
  authors.map(({ userId, name }) => name ?? `user ${userId}`).join(', ');

const byAuthors = (authors: Change['authors']): string => (authors.length > 0 ? `, by ${authorNames(authors)}` : '');

export function changeLines(changes: (Change & { commitId?: number })[]): string[] {
  return changes.flatMap((change) => {
    const { kind, differences, authors, commitId } = change;
    const details =
      kind === 'deleted' ? [] : differences.filter(({ field, from }) => field !== 'name' || from !== null);
    return [
      `${kind.padEnd(8)}${objectName(change, commitId ? `, commit ${commitId}` : '')}${byAuthors(authors)}`,
      ...details.flatMap((difference) => differenceLines(difference, kind === 'created')).map((line) => INDENT + line),
    ];
  });
}

function differenceLines({ field, from, to, fromNames = [], toNames = [] }: Difference, isNew: boolean): string[] {
  if (Array.isArray(from) && Array.isArray(to)) {
    const lines = (sign: string, items: (number | string)[], names: string[], others: unknown[]): string[] => {
      const shared = new Set(others);
      const labelOf = (index: number): string =>
        field === 'permissions'
          ? `permission ${items[index]}`
          : `${field === 'dutyIds' ? 'duty' : 'conflict with'} ${names[index]}`;
      return items.flatMap((item, index) => (shared.has(item) ? [] : `${sign} ${labelOf(index)}`));
    };
    return [...lines('-', from, fromNames, to), ...lines('+', to, toNames, from)];
  }
  const [label, before, after] = field === 'moduleId' ? ['module', fromNames[0], toNames[0]] : [field, from, to];
  return [isNew ? `${label}: ${shown(after)}` : `${label}: ${shown(before)} -> ${shown(after)}`];
}

/** Such as "2 role templates, 1 duty". */
export function countsOf(counts: Record<'templateCount' | 'dutyCount' | 'moduleCount', number>): string {
  const { templateCount, dutyCount, moduleCount } = counts;
  return [
    ...(templateCount > 0 || dutyCount + moduleCount === 0 ? [counted(templateCount, 'role template')] : []),
    ...(dutyCount > 0 ? [counted(dutyCount, 'duty', 'duties')] : []),
    ...(moduleCount > 0 ? [counted(moduleCount, 'module')] : []),
  ].join(', ');
}

export function commitLines(commit: ObjectCommit): string[] {
  const { commitId, time, authors, source, message, approvals, awaitsApproval } = commit;
  const from = source ? `, from commit ${source.commitId} of ${source.company}` : '';
  return [
    `Commit ${commitId}, ${timeOf(time)}: ${countsOf(commit)}${byAuthors(authors)}${from}`,
    ...message.split(/\r?\n/).map((line) => `    ${line}`),
    ...approvals.map(
      ({ approvedBy, time, comment }) =>
        `  Approved by ${authorNames([approvedBy])}, ${timeOf(time)}${comment ? `: ${comment}` : ''}`,
    ),
    ...(awaitsApproval ? ['  Not approved'] : []),
  ];
}

export function countedConflicts(conflicts: Conflict[]): string {
  const isCut = conflicts.at(-1)?.errorMessageId === ErrorId.MoreFaults;
  return isCut ? `more than ${counted(conflicts.length - 1, 'conflict')}` : counted(conflicts.length, 'conflict');
}

export function importLines(report: Imported, { prune }: { prune?: boolean }, company?: string): string[] {
  const { objectChanges, conflicts, overridden, kept, unmanaged } = report;
  // With --prune they are among the changes.
  const left = prune ? [] : unmanaged;
  return [
    ...changeLines(objectChanges),
    ...kept.map((object) => `kept: ${objectName(object)} is newer in the target`),
    ...left.map((object) => `unmanaged: ${objectName(object)}`),
    ...(left.length > 0 ? [leftBehind(left.length)] : []),
    ...overridden.map(({ message }) => `forced: ${message}`),
    ...faultLines('conflict: ', conflicts),
    ...impactLines(report, company),
  ];
}

/** Who must do what, where an import stops for a second person. */
export function approvalLines({ awaitedCommitId, objectChanges }: Imported, company: string, pinned = ''): string[] {
  const repeated = objectChanges.flatMap((change) => change.authors);
  const authors = [...new Map(repeated.map((one) => [`${one.userId} ${one.name}`, one])).values()];
  return [
    `Nothing is in force until commit ${awaitedCommitId} of ${company} is approved.`,
    `Someone with repository:approve who had no hand in it (so not the importer, nor ${shortened(authorNames(authors))}) must run:`,
    `  rolebook approve ${awaitedCommitId} --db ${company}`,
    `Then run this command again${pinned}, to put it in force.`,
  ];
}

const leftBehind = (count: number): string =>
  `The target keeps ${counted(count, 'unmanaged object')} that the bundle lacks. To delete all such, pass --prune. ` +
  'If a later commit of the source added one, you can also undo that with rolebook revert, and promote.';
