import { Pieces } from './pieces.js';

/** Deep enough for the lists of an excerpt's bundle. */
const LIST_DEPTH = 3;

/** As `JSON.stringify`, but a list is written item by item. */
export function toJson(body: object): string | Buffer {
  const pieces = new Pieces();
  write(body, LIST_DEPTH, pieces);
  return pieces.whole();
}

const isGroup = (value: unknown): value is object => typeof value === 'object' && value !== null;

const hasList = (value: unknown, depth: number): boolean =>
  Array.isArray(value)
    ? value.length > 1
    : depth > 0 && isGroup(value) && Object.values(value).some((inner) => hasList(inner, depth - 1));

function write(value: unknown, depth: number, pieces: Pieces): void {
  if (!hasList(value, depth)) return pieces.add(JSON.stringify(value));
  if (Array.isArray(value)) {
    value.forEach((item, index) => pieces.add((index === 0 ? '[' : ',') + JSON.stringify(item ?? null)));
    return pieces.add(']');
  }
  const fields = Object.entries(value as object).filter(([, inner]) => inner !== undefined);
  fields.forEach(([name, inner], index) => {
    pieces.add(`${index === 0 ? '{' : ','}${JSON.stringify(name)}:`);
    write(inner, depth - 1, pieces);
  });
  pieces.add('}');
}
