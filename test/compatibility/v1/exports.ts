import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';
import { ADMIN_SECRET, type Instance } from '../../support/instance.js';
import { Running } from '../../support/processes.js';
import type { Transcript } from '../transcript.js';

const PROGRAM = fileURLToPath(new URL('program.js', import.meta.url));

/** The package's types, and a run of a program that uses it. It needs the empty companies SOURCE and TARGET. */
export async function tourExports(transcript: Transcript, { url }: Instance) {
  const pathOf = (condition: string) => join(transcript.build, transcript.manifest.exports['.'][condition]);
  transcript.note('the exported names', exportsOf(pathOf('types')));

  const entry = pathToFileURL(pathOf('default')).href;
  const { code, stdout, stderr } = await new Running([process.execPath, PROGRAM, entry, url, ADMIN_SECRET]).finished();
  if (code !== 0) throw new Error(`The program failed: ${stderr}`);
  for (const [asked, answer] of JSON.parse(stdout)) transcript.note(asked, answer);
}

/** Each exported name, with its public members and whether they may be left out. */
function exportsOf(declarations: string) {
  const program = ts.createProgram([declarations], { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const isPublic = ({ valueDeclaration }: ts.Symbol) =>
    !valueDeclaration || !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);

  const membersOf = (exported: ts.Symbol) => {
    const type = checker.getDeclaredTypeOfSymbol(exported);
    const members = type.isUnion() ? [] : checker.getPropertiesOfType(type).filter(isPublic);
    return members.map(({ name, flags }) => [name, flags & ts.SymbolFlags.Optional ? 'optional' : 'required']);
  };
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations)!)!);
  return Object.fromEntries(exported.map((symbol) => [symbol.name, Object.fromEntries(membersOf(symbol))]));
}
