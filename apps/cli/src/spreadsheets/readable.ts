import type { SpreadsheetImport } from '#client';
import { counted } from '#runtime';
import { changeLines } from '../repository/readable.js';
import { dbFlag, timeOf } from '../wording.js';

type Assignment = SpreadsheetImport['assignments'][number];

const SKIPPED = {
  ended: 'That time has passed',
  heldLonger: 'The user has it for more time than that, and a sheet never takes time away',
};

/** Without counts, it may. */
export const changesAnything = ({ counts }: SpreadsheetImport): boolean =>
  !counts || Object.values({ ...counts, rowsSkipped: 0 }).some((count) => count > 0);

export function spreadsheetLines(report: SpreadsheetImport, company: string | undefined): string[] {
  const { kind, isDryRun, sheet, headerRow, rowCount, mark, changes, users, assignments, skippedRows } = report;
  const all = Object.values(report.counts ?? {}).reduce((sum, count) => sum + count, 0);
  const unlisted = all - changes.length - users.length - assignments.length - skippedRows.length;
  const where = (sheet === null ? '' : ` in sheet ${sheet}`) + (headerRow > 1 ? `, below row ${headerRow}` : '');
  const isChange = changesAnything(report);
  return [
    `Read ${counted(rowCount, 'row')} of ${kind}${where}.`,
    ...changeLines(changes.map((change) => ({ ...change, authors: [] }))),
    ...users.map(userLine),
    ...assignments.map((assignment) => `added   ${assignmentText(assignment)}`),
    ...skippedRows.map(
      (skipped) => `skipped row ${skipped.row}, ${assignmentText(skipped)}. ${SKIPPED[skipped.because]}.`,
    ),
    ...(unlisted > 0 ? [`${report.noListsBecause ?? `… and ${unlisted.toLocaleString('en')} more`}.`] : []),
    `${isDryRun ? 'Dry run' : 'Imported'}: ${report.counts ? summaryOf(report.counts) : `no faults. ${report.noListsBecause}`}.`,
    ...(isChange && isDryRun ? [`To import just this, replace --dry-run with --if-mark=${mark}`] : []),
    ...(isChange && !isDryRun && kind === 'roles'
      ? [`These are working copies. To review them: rolebook status${dbFlag(company)}`]
      : []),
  ];
}

function userLine({ kind, username, differences }: SpreadsheetImport['users'][number]): string {
  const details = differences.map(
    ({ field, from, to }) => `${field} ${kind === 'created' ? '' : `${JSON.stringify(from)} -> `}${JSON.stringify(to)}`,
  );
  return `${kind.padEnd(8)}user ${username}: ${details.join(', ')}`;
}

const assignmentText = ({ user, role, validFrom, validTo }: Assignment): string =>
  `${user.username} as ${role.name}${validFrom ? ` from ${timeOf(validFrom)}` : ''}${validTo ? ` until ${timeOf(validTo)}` : ''}`;

function summaryOf(counts: NonNullable<SpreadsheetImport['counts']>): string {
  const parts = [
    `${counted(counts.rolesCreated, 'role')} created`,
    `${counted(counts.rolesChanged, 'role')} changed`,
    `${counted(counts.dutiesCreated, 'duty', 'duties')} created`,
    `${counted(counts.dutiesChanged, 'duty', 'duties')} changed`,
    `${counted(counts.modulesCreated, 'module')} created`,
    `${counted(counts.usersCreated, 'user')} created`,
    `${counted(counts.usersChanged, 'user')} changed`,
    `${counted(counts.assignmentsAdded, 'assignment')} added`,
    `${counted(counts.rowsSkipped, 'row')} skipped`,
  ];
  return parts.filter((part) => !part.startsWith('0 ')).join(', ') || 'no changes';
}
