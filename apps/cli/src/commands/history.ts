import type { Command } from 'commander';
import type { NamedObject } from '#client';
import { connect } from '../connection.js';
import { companyCommand, report, wholeNumber, type CompanyOptions } from '../options.js';
import { changeLines, commitLines, countsOf } from '../repository/readable.js';
import { withProgress } from '../terminal.js';

type ObjectOptions = CompanyOptions & { duty?: number; module?: number };
type Chosen = Pick<NamedObject, 'objectType' | 'objectId'>;

export function addHistoryCommands(program: Command): void {
  companyCommand(program, 'log', 'list the commits, the newest first')
    .option('-n, --limit <count>', 'at most this many', wholeNumber, 20)
    .action(log);

  companyCommand(program, 'show', 'show a commit and its changes')
    .argument('<commitId>', 'the commit', wholeNumber)
    .action(show);

  companyCommand(program, 'revert', 'make a commit that undoes an earlier one; then deploy or promote the new one')
    .argument('<commitId>', 'the commit to undo', wholeNumber)
    .option('-m, --message <text>', 'why (default: one that names the commit)')
    .action(revert);

  objectCommand(program, 'discard', 'put a working copy back to its committed version').action(discard);

  objectCommand(program, 'restore', "make an earlier commit's version the working copy")
    .requiredOption('--commit <id>', 'that commit', wholeNumber)
    .action(restore);
}

function objectCommand(program: Command, name: string, description: string): Command {
  return companyCommand(program, name, description)
    .argument('[roleTemplateId]', 'the role template', wholeNumber)
    .option('--duty <id>', 'a duty instead', wholeNumber)
    .option('--module <id>', 'a module instead', wholeNumber);
}

function chosen(roleTemplate: number | undefined, { duty, module }: ObjectOptions): Chosen {
  const given = Object.entries({ roleTemplate, duty, module }).filter(([, id]) => id !== undefined);
  if (given.length !== 1) throw new Error('Name one object: the id of a role template, --duty or --module.');
  const [objectType, objectId] = given[0]!;
  return { objectType, objectId } as Chosen;
}

async function log(options: CompanyOptions & { limit: number }): Promise<void> {
  const client = connect(options.db);
  const { items: commits } = await client.objectCommits({ orderBy: 'CommitId desc', limit: options.limit });
  report(options, { commits }, commits.length > 0 ? commits.flatMap(commitLines) : ['There are no commits to show.']);
}

async function show(commitId: number, options: CompanyOptions): Promise<void> {
  const commit = await withProgress('Reading the commit', () => connect(options.db).objectCommit(commitId));
  report(options, { commit }, [...commitLines(commit), '', ...changeLines(commit.changes!)]);
}

async function revert(commitId: number, options: CompanyOptions & { message?: string }): Promise<void> {
  const client = connect(options.db);
  const { database: company } = await client.session();
  const commit = await withProgress('Reverting', () => client.revert(commitId, { message: options.message }));
  report(options, { commit }, [
    `Commit ${commit.commitId} undoes commit ${commitId}: ${countsOf(commit)}. It is not in force yet.`,
    `To put it in force in ${company} alone:`,
    `  rolebook deploy --db ${company} --commit ${commit.commitId}`,
    'To put it in force in another company too:',
    `  rolebook promote --from ${company} --to COMPANY --commit ${commit.commitId}`,
  ]);
}

async function discard(id: number | undefined, options: ObjectOptions): Promise<void> {
  const object = chosen(id, options);
  const left = await connect(options.db).discardObject(object);
  const line = left
    ? `${left.name} is back at its committed version.`
    : 'It has no committed version, so it is deleted.';
  report(options, { [object.objectType]: left ?? null }, [line]);
}

async function restore(id: number | undefined, options: ObjectOptions & { commit: number }): Promise<void> {
  const object = chosen(id, options);
  const left = await connect(options.db).restoreObject(object, options.commit);
  const what = left
    ? `${left.name} is now as in commit ${options.commit}`
    : `Commit ${options.commit} lacks it, so it is deleted`;
  report(options, { [object.objectType]: left ?? null }, [
    `${what}.`,
    'To put that in force, commit it. Then deploy the commit here, or promote it to another company.',
  ]);
}
