import type { Command } from 'commander';
import type { ObjectCommit, RolebookClient } from '#client';
import { counted } from '#runtime';
import { connect } from '../connection.js';
import {
  companyCommand,
  DIFFERENCES_FOUND,
  report,
  wholeNumber,
  wholeNumbers,
  type CompanyOptions,
  type ExitCodeOption,
} from '../options.js';
import { changeLines, countsOf, objectName } from '../repository/readable.js';
import { withProgress } from '../terminal.js';
import { dbFlag } from '../wording.js';

export function addReviewCommands(program: Command): void {
  companyCommand(program, 'status', 'show the changes that are not committed').action(status);

  companyCommand(program, 'commit', 'commit the changes, all or nothing')
    .argument('[roleTemplateId...]', 'commit only these, and the duties and modules that they need', wholeNumbers)
    .option('--duty <id>', 'commit only this duty; may be repeated, and goes with the others named', wholeNumbers)
    .option('--module <id>', 'likewise, a module', wholeNumbers)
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

  companyCommand(program, 'deploy', "put one of a company's own commits in force in that company")
    .requiredOption('--commit <id>', 'the commit; those before it come into force too', wholeNumber)
    .option('--force', 'accept that users get duties that conflict')
    .action(deploy);
}

async function status(options: CompanyOptions): Promise<void> {
  const { items: changes, position } = await withProgress('Reading the changes', () =>
    connect(options.db).objectChanges(),
  );
  const lines = [
    ...changeLines(changes),
    '',
    `${counted(changes.length, 'change')} at position ${position}. To commit what you see:`,
    `  rolebook commit${dbFlag(options.db)} --reviewed-at ${position} -m "why"`,
  ];
  report(options, { objectChanges: changes, position }, changes.length > 0 ? lines : ['Nothing to commit.']);
}

async function commit(
  ids: number[],
  options: CompanyOptions & { message: string; reviewedAt?: number; duty?: number[]; module?: number[] },
): Promise<void> {
  const { message, reviewedAt, duty: dutyIds, module: moduleIds } = options;
  const input = { message, reviewedAt, roleTemplateIds: ids.length > 0 ? ids : undefined, dutyIds, moduleIds };
  const client = connect(options.db);
  const made = await withProgress('Committing', () => client.commitObjects(input));
  // Without a review, it may have taken what a colleague had just changed.
  const { changes, lines } = reviewedAt === undefined ? await whatItTook(client, made) : { lines: [] };
  report(options, { commit: { ...made, changes } }, [
    ...lines,
    ...(made.takenAlong ?? []).map((object) => `taken along: ${objectName(object)}`),
    `Commit ${made.commitId}: ${countsOf(made)}.`,
  ]);
}

/** The commit is made by now, so a failure to read it must not pass for a failure to commit. */
async function whatItTook(
  client: RolebookClient,
  { commitId }: ObjectCommit,
): Promise<Pick<ObjectCommit, 'changes'> & { lines: string[] }> {
  try {
    const { changes } = await withProgress('Reading the commit', () => client.objectCommit(commitId));
    return { changes, lines: changeLines(changes!) };
  } catch (error) {
    return { lines: [`What it took cannot be listed: ${(error as Error).message}`] };
  }
}

async function pending(options: CompanyOptions & ExitCodeOption): Promise<void> {
  const { items, position } = await withProgress('Reading what is pending', () => connect(options.db).pendingObjects());
  const lines = [...changeLines(items), '', `${counted(items.length, 'change')} pending deployment.`];
  report(options, { pendingObjects: items, position }, items.length > 0 ? lines : ['Nothing is pending.']);
  if (options.exitCode && items.length > 0) process.exitCode = DIFFERENCES_FOUND;
}

async function deploy(options: CompanyOptions & { commit: number; force?: boolean }): Promise<void> {
  const deployment = await withProgress('Deploying', () =>
    connect(options.db).recordDeployment(options.commit, { force: options.force }),
  );
  const line = deployment.isRecorded
    ? `Deployed commit ${options.commit}: ${countsOf(deployment)}. Other companies get it only when you promote it.`
    : `Commit ${options.commit} or a later one is already deployed, so nothing was changed. To go back, use rolebook revert.`;
  report(options, { deployment }, [line]);
}
