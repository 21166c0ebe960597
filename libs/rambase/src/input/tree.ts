/** How deep a body or a filter may nest. */
export const MAX_DEPTH = 32;

/** An XML element's children. Only the field that they are read into can tell whether they are a list or a group. */
export class Elements {
  constructor(readonly entries: [name: string, value: unknown][]) {}
}

export function entriesOf(value: unknown): [name: string, value: unknown][] | undefined {
  if (value instanceof Elements) return value.entries;
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : undefined;
}

export function itemsOf(value: unknown): unknown[] | undefined {
  if (value instanceof Elements) return value.entries.map(([, item]) => item);
  return Array.isArray(value) ? value : undefined;
}
