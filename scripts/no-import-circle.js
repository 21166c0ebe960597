// An ESLint rule. The usual plug-ins pass over imports of types, which tangle the order of reading just as much.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** Only relative imports can close a circle, since those by #name point down the layers. */
function importedFile(importer, specifier) {
  if (typeof specifier !== 'string' || !specifier.startsWith('.')) return undefined;
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
  return ['.ts', '.tsx', '.js'].map((extension) => stem + extension).find(existsSync);
}

const parsed = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (parsed.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    parsed.set(file, { mtimeMs, files: importedFiles.flatMap(({ fileName }) => importedFile(file, fileName) ?? []) });
  }
  return parsed.get(file).files;
}

function sourcesIn(entry) {
  if (statSync(entry).isFile()) return [entry];
  const names = readdirSync(entry, { recursive: true }).filter((name) => /(?<!spec)\.(tsx?|js)$/.test(name));
  return names.map((name) => join(entry, name));
}

/** Files, and what each imports. */
const amongFiles = (importer) => ({ base: dirname(importer), stepOf: (file) => file, importsOf });

/** The files and folders in the nearest folder that holds both files. A folder imports whatever its files do. */
function amongNeighbours(importer, imported) {
  let base = dirname(importer);
  while (!imported.startsWith(base + sep)) base = dirname(base);
  const stepOf = (file) => join(base, relative(base, file).split(sep)[0]);
  const isInside = (file) => file.startsWith(base + sep);
  return { base, stepOf, importsOf: (entry) => sourcesIn(entry).flatMap(importsOf).filter(isInside).map(stepOf) };
}

/** The imports that lead from one step to another, if any do. */
function wayBetween(from, to, graph, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of graph.importsOf(from)) {
    const way = wayBetween(next, to, graph, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export default {
  meta: {
    type: 'problem',
    schema: [{ enum: ['files', 'folders'] }],
    messages: { circle: 'Import circle: {{way}}. Move what they share to a file below them.' },
  },
  create({ filename, options: [among], report }) {
    function check({ source }) {
      const imported = importedFile(filename, source?.value);
      if (!imported) return;
      const graph = among === 'folders' ? amongNeighbours(filename, imported) : amongFiles(filename);
      const steps = wayBetween(graph.stepOf(imported), graph.stepOf(filename), graph);
      if (!steps) return;
      const way = [steps.at(-1), ...steps].map((step) => relative(graph.base, step)).join(' → ');
      report({ node: source, messageId: 'circle', data: { way } });
    }
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': check };
  },
};
