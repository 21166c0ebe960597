import { InvalidArgumentError, type Command } from 'commander';
import { withJson, type OutputOptions } from '../options.js';

/** The service is slow to load, so it waits until one of these commands is run. */
const actions = (): Promise<typeof import('../operator/actions.js')> => import('../operator/actions.js');

export function addOperatorCommands(program: Command): void {
  withJson(program.command('backup').description('copy the embedded log and the secrets, also while serving'))
    .argument('<folder>', 'becomes a data folder that can be served as it is', folderName)
    .action(async (folder: string, options: OutputOptions) => (await actions()).backUp(folder, options));

  withJson(program.command('rebuild').description('build the read model anew from the log, also while serving'))
    .option('--new-log-id', 'run confirm-restore first')
    .action(async (options: OutputOptions) => (await actions()).rebuild(options));

  withJson(program.command('confirm-restore').description('go on with the log as it is now, and record a restore'))
    .option('--undo-move', 'go back to an embedded log that copy-log has moved')
    .action(async (options: OutputOptions) => (await actions()).confirmRestoredLog(options));

  withJson(program.command('copy-log').description('copy the embedded log to EventStoreDB; run it again to resume'))
    .requiredOption('--to <url>', 'an esdb:// connection string')
    .action(async (options: { to: string }) => (await actions()).copyToEventStore(options));

  withJson(
    program.command('record-secrets').description('let instances with new secrets use the log in EventStoreDB'),
  ).action(async (options: OutputOptions) => (await actions()).recordSecrets(options));

  withJson(program.command('skip-foreign-events').description("pass over other programs' events in EventStoreDB"))
    .argument('<company>', 'the one whose stream they are in')
    .action(async (name: string, options: OutputOptions) => (await actions()).skipForeignEventsIn(name, options));

  withJson(program.command('lift-approval').description('let a company deploy without a second person again'))
    .argument('<company>', 'one that ROLEBOOK_APPROVAL_COMPANIES no longer names')
    .requiredOption('--reason <text>', 'why, for the history')
    .action(async (name: string, options: { reason: string }) => (await actions()).liftApprovalIn(name, options));
}

function folderName(text: string): string {
  if (!text.trim()) throw new InvalidArgumentError('It is empty.');
  return text;
}
