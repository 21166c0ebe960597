import type { Command } from 'commander';
import { ApprovalAwaited, promote, RolebookClient } from '#client';
import type { ConnectionOptions, ImportOptions, Promotion, Stage } from '#client';
import { counted, createLogger, Environment, preload } from '#runtime';
import { connection, targetConnection } from '../connection.js';
import { beyondFormat1, reworded } from '../failure.js';
import { AWAITS_APPROVAL, DIFFERENCES_FOUND, report, wholeNumber, withImportOptions, withJson } from '../options.js';
import type { OutputOptions } from '../options.js';
import { approvalLines, countedConflicts, importLines } from '../repository/readable.js';
import { withProgress } from '../terminal.js';
import { untilSignalled } from '../until-signalled.js';

interface RouteOptions {
  from: string;
  to: string;
  toUrl?: string;
}

type PromoteOptions = RouteOptions & OutputOptions & ImportOptions & { commit?: number; exitCode?: boolean };

const FORMAT_1 = 'One side is an older Rolebook, so duties and modules go by name, and lineage is not compared.';

const violationsIn = (company: string): string =>
  `It is in force in ${company} too, where it gives users duties that conflict. See /system/segregation-violations?$db=${company}`;

/** After a revert, it is easy to repeat the last command with its old `--commit`, and take that for a rollback. */
const NOTHING_NEW = 'To ship a later commit, such as a revert, give its number to --commit.';

const NEXT_STEPS: Record<Stage, (company: string) => string[]> = {
  working: (company) => [`It is in the working copies only. Review it with: rolebook status --db ${company}`],
  committed: (company) => [`It is committed and not in force. Review it with: rolebook pending --db ${company}`],
  deployed: () => [],
};

export function addPromotionCommands(program: Command): void {
  const about = 'ship a commit to another company, and put it in force there; safe to run again';
  withImportOptions(withJson(routeCommand(program, 'promote', about)))
    .option('--commit <id>', 'the commit to ship (default: the newest, which a dry run prints)', wholeNumber)
    .option('--exit-code', 'exit with 2 if the target differed from the commit')
    .addHelpText(
      'after',
      '\nIts last step deploys the commit in the source too. To roll back, revert and promote the new commit.',
    )
    .action(promoteCommit);

  routeCommand(program, 'deployer', 'promote each commit as it appears on Kafka (needs ROLEBOOK_KAFKA_BROKERS)').action(
    deployer,
  );
}

function routeCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .requiredOption('--from <company>', 'the source')
    .requiredOption('--to <company>', 'the target')
    .option(
      '--to-url <url>',
      'another installation; log in there with ROLEBOOK_TO_CLIENT_ID and ROLEBOOK_TO_CLIENT_SECRET, or ROLEBOOK_TO_TOKEN',
    );
}

function routeOf(options: RouteOptions): Record<'from' | 'to', ConnectionOptions & { company: string }> {
  const from = { ...connection(), company: options.from.toUpperCase() };
  const to = { ...targetConnection(options.toUrl), company: options.to.toUpperCase() };
  if (from.url === to.url && from.company === to.company) throw new Error('--from and --to are the same company.');
  return { from, to };
}

async function promoteCommit(options: PromoteOptions): Promise<void> {
  const { from, to } = routeOf(options);
  const steps = {
    export: `Exporting from ${from.company}`,
    import: `Importing into ${to.company}`,
    record: `Deploying in ${from.company}`,
  };
  const promotion = await withProgress(steps.export, (show) =>
    promote(new RolebookClient(from), new RolebookClient(to), {
      ...options,
      commitId: options.commit,
      onStep: (step) => show(steps[step]),
    }),
  )
    .catch((error: unknown) => stoppedPromotion(error, from.company))
    .catch(reworded(beyondFormat1('The target is an older Rolebook that takes no other, so upgrade it first')));

  const { objectChanges: changes, conflicts, awaitedCommitId } = promotion;
  const format = promotion.formatVersion === 1 ? [FORMAT_1] : [];
  const summary = summaryOf(promotion, from.company, to.company, options);
  report(options, { promotion }, [...format, ...importLines({ ...promotion, changes }, options), ...summary]);

  if (awaitedCommitId && !options.dryRun) process.exitCode = AWAITS_APPROVAL;
  else if (options.exitCode && changes.length > 0) process.exitCode = DIFFERENCES_FOUND;
  else if (conflicts.length > 0) process.exitCode = 1;
}

/** What the target has committed, if it stopped there for an approval. */
function stoppedPromotion(error: unknown, source: string): Promotion {
  if (!(error instanceof ApprovalAwaited)) throw error;
  if (error.promotion) return error.promotion;
  throw new Error(
    `Commit ${error.commitId} of ${source} is not approved, so nothing was sent. ` +
      `Someone who had no hand in it must first run: rolebook approve ${error.commitId} --db ${source}`,
  );
}

function summaryOf(
  promotion: Promotion,
  from: string,
  to: string,
  { dryRun, stage = 'deployed', commit }: PromoteOptions,
): string[] {
  const { commitId, objectChanges: changes, conflicts, awaitedCommitId, sourceAwaitsApproval } = promotion;
  const what = `commit ${commitId} from ${from} to ${to}: ${counted(changes.length, 'change')}`;
  if (dryRun) {
    return [
      `Dry run of ${what}, ${countedConflicts(conflicts)}.`,
      ...(sourceAwaitsApproval ? [`It must be approved in ${from} before it can be promoted.`] : []),
      ...(awaitedCommitId ? [`It will wait for an approval in ${to}.`] : []),
      ...(conflicts.length === 0 ? [`To ship exactly this, pass --commit ${commitId}.`] : []),
    ];
  }
  return awaitedCommitId
    ? [`Imported ${what}.`, ...approvalLines({ ...promotion, changes }, to, ` with --commit ${commitId}`)]
    : [
        `Promoted ${what}.`,
        ...(commit !== undefined && changes.length === 0 ? [NOTHING_NEW] : []),
        ...NEXT_STEPS[stage](to),
        ...(promotion.createsSourceViolations ? [violationsIn(from)] : []),
      ];
}

async function deployer(options: RouteOptions): Promise<void> {
  const stopped = untilSignalled();
  preload(import.meta.resolve('#deployer'));
  const [{ runDeployer }, { readKafkaSettings }] = await Promise.all([import('#deployer'), import('#relay')]);
  const environment = new Environment();
  const kafka = readKafkaSettings(environment);
  if (!kafka) throw new Error('ROLEBOOK_KAFKA_BROKERS must be set.');

  await runDeployer(routeOf(options), kafka, createLogger(environment), stopped);
  process.exit(0);
}
