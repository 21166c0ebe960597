const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
// Stored text has none of these controls, but an error may quote anything, and XML cannot even escape them.
const NOT_PLAIN = /[&<>\r]|(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export const pascalCase = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The tree of a JSON answer, in PascalCase. What stands beside a list, such as its paging, goes last inside it. */
export function toXml(body: object): string {
  const [[root, value], ...siblings] = Object.entries(body) as [[string, unknown], ...[string, unknown][]];
  const rest = siblings.map(([name, sibling]) => element(name, sibling)).join('');
  return `<?xml version="1.0" encoding="utf-8"?>\n${element(root, value, rest)}`;
}

function element(name: string, value: unknown, rest = ''): string {
  if (value === undefined) return '';
  const [tag, inner] = [pascalCase(name), content(name, value) + rest];
  return inner ? `<${tag}>${inner}</${tag}>` : `<${tag} />`;
}

function content(name: string, value: unknown): string {
  if (value === null) return '';
  if (Array.isArray(value)) return value.map((item) => element(itemName(name), item)).join('');
  if (typeof value !== 'object') return `${value as string}`.replace(NOT_PLAIN, (found) => ESCAPES[found] ?? '\uFFFD');
  return Object.entries(value)
    .map(([field, inner]) => element(field, inner))
    .join('');
}

function itemName(list: string): string {
  if (list === 'history') return 'historyEntry';
  return list.endsWith('s') ? list.replace(/ies$/, 'y').replace(/s$/, '') : 'item';
}
