// An ESLint rule. The usual plug-ins pass over imports of types, which tangle the order of reading just as much.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** Only relative imports can close a circle, since those by #name point down the layers. */
function importedFile(importer, specifier) {
  if (typeof specifier !== 'string' || !specifier.startsWith('.')) return undefined;
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
  return ['.ts', '.tsx', '.js'].map((extension) => stem + extension).find(existsSync);
}

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
  return importedFiles.flatMap(({ fileName }) => importedFile(file, fileName) ?? []);
}

/** The imports that lead from one file to another, if any do. */
function wayBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const way = wayBetween(next, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export default {
  meta: { type: 'problem', messages: { circle: 'Import circle: {{way}}. Move what they share to a file below them.' } },
  create(context) {
    const { filename } = context;
    const seen = new Set();
    function check({ source }) {
      const first = importedFile(filename, source?.value);
      const files = first && wayBetween(first, filename, seen);
      if (!files) return;
      const way = [filename, ...files].map((file) => relative(dirname(filename), file)).join(' → ');
      context.report({ node: source, messageId: 'circle', data: { way } });
    }
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': check };
  },
};
