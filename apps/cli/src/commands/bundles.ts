import type { Command } from 'commander';
import { readFile, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Bundle, ImportOptions, SpreadsheetOptions } from '#client';
import { counted } from '#runtime';
import { connect } from '../connection.js';
import { companyCommand, exitCodeOfImport, report, wholeNumber, withImportOptions } from '../options.js';
import type { CompanyOptions, ExitCodeOption } from '../options.js';
import { approvalLines, countedConflicts, importLines } from '../repository/readable.js';
import { importSpreadsheet, withSpreadsheetOptions } from '../spreadsheets/import.js';
import { jsonText, printJson, withProgress } from '../terminal.js';

type BundleOptions = CompanyOptions & ExitCodeOption & ImportOptions;

const OF_BUNDLES = ['stage', 'keepNewer', 'prune', 'force'];
const OF_SPREADSHEETS = ['dateOrder', 'encoding', 'sheet', 'ifMark'];

/** How their bytes begin in any encoding, after a byte-order mark and white space. */
const JSON_OR_XML = /^[\s\0\xc2\xef\xbb\xbf\xfe\xff]*[{[<]/;

export function addBundleCommands(program: Command): void {
  companyCommand(program, 'export', 'print the bundle of every committed version')
    .option('--commit <id>', 'as of this commit (default: the newest)', wholeNumber)
    .option('-o, --output <file>', 'write it to a file instead')
    .action(exportBundle);

  const command = companyCommand(program, 'import', 'import a bundle or a spreadsheet, all or nothing');
  withImportOptions(command).option('--exit-code', 'with --dry-run: exit with 2 if it would change anything');
  withSpreadsheetOptions(command)
    .argument('<file>', 'a bundle, or roles or people in CSV or xlsx, or - for standard input')
    .action(importFile);
}

async function exportBundle(options: CompanyOptions & { commit?: number; output?: string }): Promise<void> {
  const { commit, output } = options;
  const bundle = await withProgress('Exporting', () => connect(options.db).exportObjects(commit));
  if (output === undefined) return printJson({ bundle });

  await writeFile(output, jsonText({ bundle }));
  report(options, { commitId: bundle.commitId, file: output }, [`Wrote commit ${bundle.commitId} to ${output}.`]);
}

async function importFile(file: string, options: BundleOptions & SpreadsheetOptions): Promise<void> {
  if (options.exitCode && !options.dryRun) {
    throw new Error(
      '--exit-code asks whether the company differs from the file. Add --dry-run, or leave it out to import.',
    );
  }
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file));
  const isBundle = JSON_OR_XML.test(bytes.toString('latin1'));
  const misplaced = (isBundle ? OF_SPREADSHEETS : OF_BUNDLES).find((name) => name in options);
  if (misplaced) {
    const flag = misplaced.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new Error(
      `${file} is a ${isBundle ? 'bundle' : 'spreadsheet'}, which has no use for --${flag}. Leave it out.`,
    );
  }
  return isBundle ? importBundle(await readBundle(file, bytes), options) : importSpreadsheet(bytes, options);
}

async function importBundle(bundle: Bundle, options: BundleOptions): Promise<void> {
  const client = connect(options.db);
  const { changes: objectChanges, ...rest } = await withProgress('Importing', () =>
    client.importObjects(bundle, options),
  );
  const result = { ...rest, objectChanges };

  const changes = counted(objectChanges.length, 'change');
  const summary = options.dryRun
    ? `Dry run: ${changes}, ${countedConflicts(result.conflicts)}.`
    : `Imported: ${changes}.`;
  const approval = !result.awaitedCommitId
    ? []
    : options.dryRun
      ? ['It will wait for an approval.']
      : approvalLines(result, options.db ?? (await client.session()).database);
  report(options, { import: result }, [...importLines(result, options), summary, ...approval]);
  process.exitCode = exitCodeOfImport(result, options);
}

/** Wrapped as an export writes it, or bare, and in any encoding that the API would take. The server checks the rest. */
async function readBundle(file: string, bytes: Buffer): Promise<Bundle> {
  const { decodeBody, parseJson } = await import('#rambase/input');
  try {
    const document = parseJson(decodeBody(bytes).trim()) as object;
    const [only, ...others] = Object.entries(document ?? {});
    return (only?.[0].toLowerCase() === 'bundle' && others.length === 0 ? only[1] : document) as Bundle;
  } catch (cause) {
    const { ApiError } = await import('#contract');
    const problem = ApiError.from(cause)?.outsideHttp ?? (cause as Error).message;
    throw new Error(`${file} cannot be read as a bundle. ${problem}`, { cause });
  }
}
