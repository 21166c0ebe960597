import { InvalidArgumentError, type Command } from 'commander';
import type { Loss } from '#event-log';
import { counted, preload } from '#runtime';
import { report, withJson, type OutputOptions } from '../options.js';
import { withProgress } from '../terminal.js';

/** These work on the log itself, with the service's own settings, and load it only when run. */
export function addOperatorCommands(program: Command): void {
  withJson(program.command('backup').description('copy the embedded log and the secrets, also while serving'))
    .argument('<folder>', 'becomes a data folder that can be served as it is', folderName)
    .action(backup);

  withJson(program.command('rebuild').description('build the read model anew from the log, also while serving'))
    .option('--new-log-id', 'run confirm-restore first')
    .action(rebuild);

  withJson(program.command('confirm-restore').description('go on with the log as it is now, and record a restore'))
    .option('--undo-move', 'go back to an embedded log that copy-log has moved')
    .action(confirmRestore);

  withJson(program.command('copy-log').description('copy the embedded log to EventStoreDB; run it again to resume'))
    .requiredOption('--to <url>', 'an esdb:// connection string')
    .action(copyLog);

  withJson(program.command('lift-approval').description('let a company deploy without a second person again'))
    .argument('<company>', 'one that ROLEBOOK_APPROVAL_COMPANIES no longer names')
    .requiredOption('--reason <text>', 'why, for the history')
    .action(liftApproval);
}

function folderName(text: string): string {
  if (!text.trim()) throw new InvalidArgumentError('It is empty.');
  return text;
}

async function backup(folder: string, options: OutputOptions): Promise<void> {
  preload(import.meta.resolve('../operator/backup.js'));
  const { backUp } = await import('../operator/backup.js');
  const positions = await withProgress('Backing up', () => backUp(folder));
  report(options, { folder, positions }, [...eventCounts(positions), `Backed up to ${folder}.`]);
}

async function rebuild(options: OutputOptions & { newLogId?: boolean }): Promise<void> {
  preload(import.meta.resolve('../operator/rebuild.js'));
  const { rebuildReadModels } = await import('../operator/rebuild.js');
  const result = await withProgress('Rebuilding', (show) => rebuildReadModels(options.newLogId === true, show));
  report(options, result, [
    ...eventCounts(result.positions),
    ...losses(result.lost),
    `The read model is rebuilt. The log id is ${result.logId}.`,
  ]);
}

async function confirmRestore(options: OutputOptions & { undoMove?: boolean }): Promise<void> {
  preload(import.meta.resolve('../operator/confirm-restore.js'));
  const { confirmRestoredLog } = await import('../operator/confirm-restore.js');
  const result = await withProgress('Confirming', () => confirmRestoredLog(options.undoMove === true));
  report(options, result, [
    ...losses(result.lost),
    `The restore is recorded in each company's history. The log id is now ${result.logId}.`,
  ]);
}

async function copyLog(options: OutputOptions & { to: string }): Promise<void> {
  preload(import.meta.resolve('../operator/copy-log.js'));
  const { copyToEventStore } = await import('../operator/copy-log.js');
  const { companies, isFinished } = await withProgress('Copying', (show) => copyToEventStore(options.to, show));
  report(options, { companies, isFinished }, [
    ...companies.map(({ company, copied, head }) => `${company}: ${counted(copied, 'event')} copied, ${head} in all`),
    isFinished
      ? 'The log is moved. Set ROLEBOOK_EVENTSTORE_URL, and start the service.'
      : 'The move is not finished, since the log is in use. Stop every instance, and run this once more.',
  ]);
}

async function liftApproval(named: string, options: OutputOptions & { reason: string }): Promise<void> {
  preload(import.meta.resolve('../operator/lift-approval.js'));
  const { liftApprovalIn } = await import('../operator/lift-approval.js');
  const { company, wasRequired } = await liftApprovalIn(named, options.reason);
  report(options, { company, wasRequired }, [
    wasRequired
      ? `${company} no longer needs approvals. An instance whose ROLEBOOK_APPROVAL_COMPANIES still names it brings them back.`
      : `${company} needs no approvals, so nothing was changed.`,
  ]);
}

function losses(lost: Record<string, Loss>): string[] {
  return Object.entries(lost).map(
    ([company, { from, to }]) =>
      `The log has lost events of ${company}: at least positions ${from} to ${to}. One may have revoked access, so make those changes again.`,
  );
}

function eventCounts(positions: Record<string, number>): string[] {
  return Object.entries(positions).map(([company, position]) => `${company}: ${counted(position, 'event')}`);
}
