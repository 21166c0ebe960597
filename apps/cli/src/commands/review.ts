import type { Command } from 'commander';
import { counted } from '#runtime';
import { connect } from '../connection.js';
import { companyCommand, DIFFERENCES_FOUND, report, wholeNumber, type CompanyOptions } from '../options.js';
import { changeLines } from '../readable.js';
import { withProgress } from '../terminal.js';

export function addReviewCommands(program: Command): void {
  companyCommand(program, 'status', 'show the changes that are not committed').action(status);

  companyCommand(program, 'commit', 'commit the changes, all or nothing')
    .argument('[roleTemplateId...]', 'commit only these', (id, ids: number[] = []) => [...ids, wholeNumber(id)])
    .requiredOption('-m, --message <text>', 'why')
    .option(
      '--reviewed-at <position>',
      'refuse if one of them changed after this position, which status prints',
      wholeNumber,
    )
    .action(commit);

  companyCommand(program, 'pending', 'show what is committed and not yet deployed')
    .option('--exit-code', 'exit with 2 if anything is pending')
    .action(pending);

  companyCommand(program, 'deploy', 'record that the versions as of a commit are deployed')
    .requiredOption('--commit <id>', 'the commit that was shipped', wholeNumber)
    .action(deploy);
}

async function status(options: CompanyOptions): Promise<void> {
  const { items: changes, position } = await withProgress('Reading the changes', () => connect(options.db).changes());
  const db = options.db ? ` --db ${options.db}` : '';
  const lines = [
    ...changeLines(changes),
    '',
    `${counted(changes.length, 'change')} at position ${position}. To commit what you see:`,
    `  rolebook commit${db} --reviewed-at ${position} -m "why"`,
  ];
  report(options, { changes, position }, changes.length > 0 ? lines : ['Nothing to commit.']);
}

async function commit(
  ids: number[],
  options: CompanyOptions & { message: string; reviewedAt?: number },
): Promise<void> {
  const { message, reviewedAt } = options;
  const input = { message, reviewedAt, roleTemplateIds: ids.length > 0 ? ids : undefined };
  const made = await withProgress('Committing', () => connect(options.db).commit(input));
  report(options, { commit: made }, [`Commit ${made.commitId}: ${counted(made.templateCount, 'role template')}.`]);
}

async function pending(options: CompanyOptions & { exitCode?: boolean }): Promise<void> {
  const { items, position } = await withProgress('Reading what is pending', () =>
    connect(options.db).pendingDeployments(),
  );
  const lines = [...changeLines(items), '', `${counted(items.length, 'role template')} pending deployment.`];
  report(options, { pendingDeployments: items, position }, items.length > 0 ? lines : ['Nothing is pending.']);
  if (options.exitCode && items.length > 0) process.exitCode = DIFFERENCES_FOUND;
}

async function deploy(options: CompanyOptions & { commit: number }): Promise<void> {
  const deployment = await withProgress('Recording', () => connect(options.db).recordDeployment(options.commit));
  const line = deployment.isRecorded
    ? `Commit ${options.commit} is recorded as deployed: ${counted(deployment.templateCount, 'role template')}.`
    : `Commit ${options.commit} or a later one was already recorded as deployed.`;
  report(options, { deployment }, [line]);
}
