import { Option, type Command } from 'commander';
import { ErrorId, unlessRefused, type RolebookClient } from '#client';
import { counted } from '#runtime';
import { connect } from '../connection.js';
import { companyCommand, report, wholeNumber, type CompanyOptions } from '../options.js';
import { impactLines, type FoundImpact } from '../repository/readable-impact.js';
import { changeLines, commitLines } from '../repository/readable.js';
import { confirmed, print, printError, withProgress } from '../terminal.js';
import { dbFlag } from '../wording.js';

type ApproveOptions = CompanyOptions & { comment?: string; dryRun?: boolean };

export function addApproveCommand(program: Command): void {
  companyCommand(program, 'approve', 'show a commit against what is deployed, and its impact, then approve it')
    .argument('<commitId>', 'the commit, which others must have made', wholeNumber)
    .addOption(new Option('--comment <text>', 'why').conflicts('dryRun'))
    .option('--dry-run', 'only show it')
    .action(approve);
}

async function approve(commitId: number, options: ApproveOptions): Promise<void> {
  const client = connect(options.db);
  const { items: pendingObjects, position } = await withProgress('Reading the commit', () =>
    client.pendingAsOf(commitId),
  );
  const review = await withProgress('Working out the impact', async () => ({
    pendingObjects,
    commit: (await client.objectCommits({ filter: `CommitId eq ${commitId}` })).items[0]!,
    ...(await impactOf(client, commitId)),
  }));
  const { commit } = review;
  const lines = [
    ...commitLines(commit),
    '',
    ...changeLines(pendingObjects),
    `${counted(pendingObjects.length, 'change')} to what is deployed.`,
    ...impactLines(review),
  ];
  if (options.dryRun) return report(options, review, [...lines, 'Dry run: nothing was approved.']);

  if (!options.json) print(lines);
  else if (process.stdin.isTTY) printError(lines);
  if (!(await confirmed(`Approve commit ${commitId}?`))) throw new Error(`Commit ${commitId} was not approved.`);

  const approval = await client.approve(commitId, { comment: options.comment, reviewedAt: position });
  const next = commit.source
    ? `the promotion from ${commit.source.company} is run again`
    : `you run: rolebook deploy --commit ${commitId}${dbFlag(options.db)}`;
  report(options, { ...review, approval }, [`Approved commit ${commitId}. It comes into force when ${next}`]);
}

async function impactOf(client: RolebookClient, commitId: number): Promise<FoundImpact> {
  const impact = await client.impact(commitId).catch(unlessRefused(ErrorId.PermissionMissing));
  // The contract is slow to load, so it waits until it is needed.
  return impact ? { impact } : (await import('#contract')).IMPACT_WITHHELD;
}
