import { Option, type Command } from 'commander';
import { RolebookError, type SpreadsheetOptions } from '#client';
import { connect } from '../connection.js';
import { DIFFERENCES_FOUND, report, type CompanyOptions, type ExitCodeOption } from '../options.js';
import { withProgress } from '../terminal.js';
import { changesAnything, spreadsheetLines } from './readable.js';

export function withSpreadsheetOptions(command: Command): Command {
  return command
    .optionsGroup('For a spreadsheet:')
    .addOption(
      new Option('--date-order <order>', 'whether 01/02/2027 has its day or month first').choices(['dmy', 'mdy']),
    )
    .option('--encoding <name>', 'of a CSV file that is not Unicode, such as windows-1252')
    .option('--sheet <name>', 'the sheet to read in an xlsx file')
    .option('--if-mark <mark>', 'refuse unless it does just what the dry run with this mark showed');
}

export async function importSpreadsheet(
  bytes: Buffer,
  options: CompanyOptions & ExitCodeOption & SpreadsheetOptions,
): Promise<void> {
  const client = connect(options.db);
  const result = await withProgress('Importing', () => client.importSpreadsheet(bytes, options)).catch(namingFlags);
  if (options.exitCode && !result.counts) throw new Error(`${result.noListsBecause}, so --exit-code cannot tell.`);
  // People take effect at once, so it matters where.
  const isUnnamed = result.kind === 'people' && options.db === undefined && !options.json;
  const where = isUnnamed ? [`The company is ${(await client.session()).database}. For another, add --db.`] : [];
  report(options, { spreadsheetImport: result }, [...spreadsheetLines(result, options.db), ...where]);
  if (options.exitCode && changesAnything(result)) process.exitCode = DIFFERENCES_FOUND;
}

/** The server names an option as the API has it. */
function namingFlags(error: unknown): never {
  if (error instanceof RolebookError) {
    error.message = error.message
      .replace('the option dateOrder', '--date-order')
      .replace(/the option (encoding|sheet)\b/, '--$1');
  }
  throw error;
}
