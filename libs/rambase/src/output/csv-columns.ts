import { z } from 'zod';
import { descriptionPathOf, type Selection } from './select.js';
import { pascalCase } from './xml.js';

export interface Column {
  /** The field's path, as `$select` spells it. */
  header: string;
  valueIn(item: unknown): unknown;
}

export interface ColumnRules {
  selection: Selection | undefined;
  /** Such a field has a column only where `$select` names it. */
  isMinor(name: string, schema: z.ZodType): boolean;
  /** For the lists of groups that read better as one column: the line for each of their items. */
  lineOf: Partial<Record<string, (item: never) => string>>;
}

interface Leaf {
  path: string[];
  isMinor: boolean;
}

/** The columns follow from the schema, so that an empty list has them too. */
export function columnsOf(item: z.ZodObject, rules: ColumnRules): Column[] {
  const leaves = leavesOf(item, rules);
  const within = (named: string[]): Leaf[] =>
    leaves.filter(({ path }) => named.every((name, depth) => name === path[depth]));
  const chosen = (rules.selection ?? [[]]).flatMap((named) => [
    ...within(named).filter(({ path, isMinor }) => !isMinor || named.length === path.length),
    ...(named.length > 0 ? within(descriptionPathOf(named)).filter(({ isMinor }) => !isMinor) : []),
  ]);
  return [...new Set(chosen)].map(({ path }) => ({
    header: path.map(pascalCase).join('/'),
    valueIn: (one) => valueAt(one, path, rules.lineOf[path.at(-1)!]),
  }));
}

function leavesOf(group: z.ZodObject, rules: ColumnRules): Leaf[] {
  return Object.entries<z.ZodType>(group.shape).flatMap(([name, field]) => {
    const [inner, isMinor] = [unwrapped(field), rules.isMinor(name, field)];
    const isGroup = inner instanceof z.ZodObject && !rules.lineOf[name] && !isMinor;
    const below = isGroup ? leavesOf(inner, rules) : [];
    return below.length > 0
      ? below.map((leaf) => ({ ...leaf, path: [name, ...leaf.path] }))
      : { path: [name], isMinor };
  });
}

function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper = schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodArray;
  return isWrapper ? unwrapped(schema.unwrap()) : schema;
}

/** A list on the way gives a list. */
function valueAt(value: unknown, path: string[], lineOf?: (item: never) => string, depth = 0): unknown {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map((one) => valueAt(one, path, lineOf, depth));
  if (depth === path.length) return lineOf ? lineOf(value as never) : value;
  return valueAt((value as Record<string, unknown>)[path[depth]!], path, lineOf, depth + 1);
}
