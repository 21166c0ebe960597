import { Pieces } from './pieces.js';

type Child = [name: string, value: unknown];

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
// Stored text has none of these controls, but an error may quote anything, and XML cannot even escape them.
const NOT_PLAIN = /[&<>\r]|(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export const pascalCase = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The tree of a JSON answer, in PascalCase. What stands beside a list, such as its paging, goes last inside it. */
export function toXml(body: object): string | Buffer {
  const [[root, value], ...siblings] = Object.entries(body) as [Child, ...Child[]];
  const pieces = new Pieces();
  pieces.add('<?xml version="1.0" encoding="utf-8"?>\n');
  write(pieces, [root, value], siblings);
  return pieces.whole();
}

function write(pieces: Pieces, [name, value]: Child, siblings: Child[] = []): void {
  const tag = pascalCase(name);
  const text = typeof value === 'object' ? '' : `${value as string}`;
  const children = [...childrenOf(name, value), ...siblings].filter(([, inner]) => inner !== undefined);
  if (!text && children.length === 0) return pieces.add(`<${tag} />`);

  pieces.add(`<${tag}>${text.replace(NOT_PLAIN, (found) => ESCAPES[found] ?? '\uFFFD')}`);
  for (const child of children) write(pieces, child);
  pieces.add(`</${tag}>`);
}

function childrenOf(name: string, value: unknown): Child[] {
  if (typeof value !== 'object' || value === null) return [];
  if (!Array.isArray(value)) return Object.entries(value);
  const item = itemName(name);
  return value.map((inner) => [item, inner]);
}

function itemName(list: string): string {
  if (list === 'history') return 'historyEntry';
  return list.endsWith('s') ? list.replace(/ies$/, 'y').replace(/s$/, '') : 'item';
}
