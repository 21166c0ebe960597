import { z } from 'zod';
import { oneOf } from '../query.js';

/** The paths to keep, each from the top of an item. */
export type Selection = string[][];

/** Reads `$select`. A field goes by its own name or its path, and a name means the field nearest the top. */
export function parseSelection(text: string, schema: z.ZodObject): Selection {
  const paths = new Map<string, string[]>();
  const groups: [string[], z.ZodObject][] = [[[], schema]];
  for (const [parent, group] of groups) {
    for (const [name, field] of Object.entries<z.ZodType>(group.shape)) {
      const path = [...parent, name];
      if (!paths.has(name)) paths.set(name, path);
      else paths.set(path.join('/'), path);

      const inner = field instanceof z.ZodOptional || field instanceof z.ZodNullable ? field.unwrap() : field;
      if (inner instanceof z.ZodObject) groups.push([path, inner]);
    }
  }

  const spelledOut = (name: string): string[] | undefined =>
    [...paths.values()].find((path) => path.join('/').toLowerCase() === name.toLowerCase().replaceAll('.', '/'));
  const names = text.split(',').flatMap((name) => name.trim() || []);
  if (names.length === 0 || names.includes('*')) return [[]];
  return names.map((name) => spelledOut(name) ?? paths.get(oneOf('$select', name, [...paths.keys()]))!);
}

/** The description of a coded field goes with the field. An item has one only where the caller asked for descriptions. */
export const descriptionPathOf = (path: string[]): string[] => path.with(-1, `${path.at(-1)}Description`);

export function selected(value: unknown, selection: Selection): unknown {
  if (value === null || typeof value !== 'object' || selection.some((path) => path.length === 0)) return value;
  if (Array.isArray(value)) return value.map((item) => selected(item, selection));

  const kept = Object.entries(value).flatMap(([name, inner]) => {
    const below = selection.filter(([first]) => first === name).map((path) => path.slice(1));
    const isDescription = selection.some((path) => path.length === 1 && descriptionPathOf(path)[0] === name);
    return isDescription ? [[name, inner]] : below.length > 0 ? [[name, selected(inner, below)]] : [];
  });
  return Object.fromEntries(kept);
}
