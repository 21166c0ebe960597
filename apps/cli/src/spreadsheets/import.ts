import { Option, type Command } from 'commander';
import { RolebookError, type SpreadsheetOptions } from '#client';
import { connect } from '../connection.js';
import { notEmpty, report, type CompanyOptions } from '../options.js';
import { withProgress } from '../terminal.js';
import { spreadsheetLines } from './readable.js';

export function withSpreadsheetOptions(command: Command): Command {
  return command
    .optionsGroup('For a spreadsheet:')
    .addOption(
      new Option('--date-order <order>', 'whether 01/02/2027 has its day or month first').choices(['dmy', 'mdy']),
    )
    .option('--encoding <name>', 'of a CSV file that is not Unicode, such as windows-1252', notEmpty)
    .option('--sheet <name>', 'the sheet to read in an xlsx file', notEmpty)
    .option('--if-mark <mark>', 'refuse unless it does just what the dry run with this mark showed', notEmpty);
}

export async function importSpreadsheet(bytes: Buffer, options: CompanyOptions & SpreadsheetOptions): Promise<void> {
  const client = connect(options.db);
  const result = await withProgress('Importing', () => client.importSpreadsheet(bytes, options)).catch(namingFlags);
  report(options, { spreadsheetImport: result }, spreadsheetLines(result, options.db));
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
