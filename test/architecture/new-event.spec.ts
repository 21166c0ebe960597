import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/processes.js';

/** The tables that must have an entry for everything, and their files. */
const FILES = {
  EFFECTS: 'libs/catalog/src/evolve/evolve.ts',
  STAGE_MOVES: 'libs/catalog/src/object-events.ts',
  SUBJECTS: 'libs/contract/src/cloud-event.ts',
  ROWS: 'libs/read-model/src/audit/history-rows.ts',
  ROWS_OF_PEOPLE: 'libs/read-model/src/audit/history-rows.ts',
  DEPLOYED_ROWS: 'libs/read-model/src/projection/timeline.ts',
};

const paths = { '#catalog': [join(ROOT, 'libs/catalog/src/index.ts')] };
const OPTIONS = { strict: true, lib: ['lib.es2023.d.ts'], types: [], module: ts.ModuleKind.Preserve, paths };

/** Compiles the tables' files, in memory, with one more member in an interface. */
function programWith(name: string, tables: string[]) {
  const host = ts.createCompilerHost(OPTIONS);
  // The tables need no package and no other layer, which would take many times as long to read.
  host.fileExists = (file) => !/node_modules|dist/.test(file.slice(ROOT.length)) && ts.sys.fileExists(file);
  const opening = new RegExp(`^export interface ${name} .*\\{$`, 'm');
  host.readFile = (file) => ts.sys.readFile(file)?.replace(opening, '$& SomethingNew: { name: string };');
  const files = tables.map((table) => join(ROOT, FILES[table]));
  return ts.createProgram(files, OPTIONS, host);
}

it.each([
  ['a type of event', 'EventData', ['EFFECTS', 'ROWS', 'SUBJECTS']],
  ['a type of event about people', 'AccessEventData', ['ROWS_OF_PEOPLE']],
  ['a seventh event for every object', 'ActionData', ['STAGE_MOVES']],
  ['a fourth type of object', 'Versions', ['DEPLOYED_ROWS']],
])('does not compile with %s that its tables lack', (_, name, tables) => {
  const program = programWith(name, tables);
  for (const table of tables) {
    const source = program.getSourceFile(join(ROOT, FILES[table]));
    const complaints = program
      .getSemanticDiagnostics(source)
      .filter(({ start, length }) => source.text.slice(start, start + length) === table)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
    expect([table, complaints]).toEqual([table, [expect.stringContaining("Property 'SomethingNew' is missing")]]);
  }
});
