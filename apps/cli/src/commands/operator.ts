import type { Command } from 'commander';
import { counted, preload } from '#runtime';
import { report, withJson, type OutputOptions } from '../options.js';
import { withProgress } from '../terminal.js';

/** These work on the log itself, with the service's own settings, and load it only when run. */
export function addOperatorCommands(program: Command): void {
  withJson(program.command('backup').description('copy the embedded log and the secrets, also while serving'))
    .argument('<folder>', 'becomes a data folder that can be served as it is')
    .action(backup);

  withJson(program.command('rebuild').description('build the read model anew from the log, also while serving'))
    .option('--new-log-id', 'also go on under a new log id, as a restored EventStoreDB must')
    .action(rebuild);

  withJson(program.command('copy-log').description('copy the embedded log to EventStoreDB; run it again to resume'))
    .requiredOption('--to <url>', 'an esdb:// connection string')
    .action(copyLog);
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
    ...Object.entries(result.lost).map(
      ([company, { from, to }]) =>
        `The log has lost events of ${company}: at least positions ${from} to ${to}. One may have revoked access, so make those changes again.`,
    ),
    `The read model is rebuilt. The log id is ${result.logId}.`,
  ]);
}

async function copyLog(options: OutputOptions & { to: string }): Promise<void> {
  preload(import.meta.resolve('../operator/copy-log.js'));
  const { copyToEventStore } = await import('../operator/copy-log.js');
  const companies = await withProgress('Copying', (show) => copyToEventStore(options.to, show));
  report(options, { companies }, [
    ...companies.map(({ company, copied, head }) => `${company}: ${counted(copied, 'event')} copied, ${head} in all`),
    'If the service was running, stop it and run this once more. Then set ROLEBOOK_EVENTSTORE_URL.',
  ]);
}

function eventCounts(positions: Record<string, number>): string[] {
  return Object.entries(positions).map(([company, position]) => `${company}: ${counted(position, 'event')}`);
}
