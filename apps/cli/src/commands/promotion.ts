import type { Command } from 'commander';
import { ApprovalAwaited, ErrorId, promote, RolebookClient, SourceNotDeployed } from '#client';
import type { ConnectionOptions, ImportOptions, Promotion, Stage } from '#client';
import { counted, createLogger, Environment } from '#runtime';
import { connection, targetConnection } from '../connection.js';
import { exitCodeOfImport, report, wholeNumber, withImportOptions, withJson } from '../options.js';
import type { ExitCodeOption, OutputOptions } from '../options.js';
import { impactLines } from '../repository/readable-impact.js';
import { approvalLines, countedConflicts, importLines } from '../repository/readable.js';
import { print, untilSignalled, withProgress } from '../terminal.js';

interface RouteOptions {
  from: string;
  to: string;
  toUrl?: string;
}

type PromoteOptions = RouteOptions & OutputOptions & ExitCodeOption & ImportOptions & { commit?: number };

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
    .option('--exit-code', 'with --dry-run or --commit: exit with 2 if the target differed from the commit')
    .addHelpText(
      'after',
      '\nIts last step deploys the commit in the source too, and never by force. To roll back, revert and promote the new commit.',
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
    .requiredOption('--from <company>', 'the source', (name: string) => name.toUpperCase())
    .requiredOption('--to <company>', 'the target', (name: string) => name.toUpperCase())
    .option(
      '--to-url <url>',
      'another installation; log in there with ROLEBOOK_TO_CLIENT_ID and ROLEBOOK_TO_CLIENT_SECRET, or ROLEBOOK_TO_TOKEN',
    );
}

function routeOf(options: RouteOptions): Record<'from' | 'to', ConnectionOptions & { company: string }> {
  const from = { ...connection(), company: options.from };
  const to = { ...targetConnection(options.toUrl), company: options.to };
  if (from.url === to.url && from.company === to.company) throw new Error('--from and --to are the same company.');
  return { from, to };
}

async function promoteCommit(options: PromoteOptions): Promise<void> {
  if (options.exitCode && !options.dryRun && options.commit === undefined) {
    throw new Error(
      '--exit-code alone would ship the newest commit. Add --dry-run to only ask whether the target differs, or --commit to ship that one.',
    );
  }
  const { from, to } = options;
  const route = routeOf(options);
  const [source, target] = [new RolebookClient(route.from), new RolebookClient(route.to)];
  const steps = { export: `Exporting from ${from}`, import: `Importing into ${to}`, record: `Deploying in ${from}` };
  const promotion = await withProgress(steps.export, (show) =>
    promote(source, target, { ...options, commitId: options.commit, onStep: (step) => show(steps[step]) }),
  ).catch((error: unknown) => {
    if (!(error instanceof SourceNotDeployed)) return stoppedPromotion(error, from);
    if (!options.json) print(linesOf(error.promotion, options));
    throw withNextStep(error, from);
  });

  report(options, { promotion }, linesOf(promotion, options));
  process.exitCode = exitCodeOfImport(promotion, options);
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

const forcedDeploy = (source: string, commitId: number): string =>
  `rolebook deploy --force --db ${source} --commit ${commitId}`;

/** The server's "use force" would be taken for this command's --force. `--json` keeps the server's words. */
function withNextStep(error: SourceNotDeployed, source: string): SourceNotDeployed {
  const { commitId } = error.promotion;
  if (error.errorMessageId === ErrorId.CreatesViolations) {
    error.message =
      `Commit ${commitId} is in force in the target. It is not deployed in ${source}, where users would get duties that conflict. ` +
      `End an assignment of each and promote again, or accept that with: ${forcedDeploy(source, commitId)}`;
  }
  return error;
}

function linesOf(promotion: Promotion, options: PromoteOptions): string[] {
  const { from, to, dryRun, stage = 'deployed' } = options;
  return [
    ...importLines(promotion, options, to),
    ...(dryRun && stage === 'deployed' ? sourceImpactLines(promotion, from) : []),
    ...summaryOf(promotion, options),
  ];
}

function sourceImpactLines({ commitId, sourceImpact: impact }: Promotion, source: string): string[] {
  if (!impact) return [`The last step deploys it in ${source}. The impact there needs the permission access:read.`];
  const refusal = `So it will not be deployed in ${source}. To accept that there: ${forcedDeploy(source, commitId)}`;
  return [...impactLines({ impact }, source), ...(impact.newViolations > 0 ? [refusal] : [])];
}

function summaryOf(promotion: Promotion, { from, to, dryRun, stage = 'deployed', commit }: PromoteOptions): string[] {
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
    ? [`Imported ${what}.`, ...approvalLines(promotion, to, ` with --commit ${commitId}`)]
    : [
        `Promoted ${what}.`,
        ...(commit !== undefined && changes.length === 0 ? [NOTHING_NEW] : []),
        ...NEXT_STEPS[stage](to),
      ];
}

async function deployer(options: RouteOptions): Promise<void> {
  const stopped = untilSignalled();
  const [{ runDeployer }, { readKafkaSettings }] = await Promise.all([import('#deployer'), import('#relay')]);
  const environment = new Environment();
  const kafka = readKafkaSettings(environment);
  if (!kafka) throw new Error('ROLEBOOK_KAFKA_BROKERS must be set.');

  await runDeployer(routeOf(options), kafka, createLogger(environment), stopped);
  process.exit(0);
}
