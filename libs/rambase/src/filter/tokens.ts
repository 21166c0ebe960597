import { WireError } from '../wire-error.js';

export interface Token {
  kind: 'word' | 'number' | 'string' | 'mark' | 'end';
  /** A string's text is without its quotes. */
  text: string;
  /** Counts from 1. */
  position: number;
}

const TOKEN =
  /\s*(?:(?<number>[-+]?\d+(?:\.\d+)?(?![\p{L}\d_]))|(?<word>[\p{L}_][\p{L}\d_./]*)|(?<string>'(?:[^']|'')*'(?!')|"(?:[^"]|"")*"(?!"))|(?<mark>\S))/guy;

export function tokenize(filter: string): Token[] {
  // SQLite would cut a value short at a NUL.
  if (filter.includes('\0')) throw new WireError('filterSyntax', [filter.indexOf('\0') + 1, 'U+0000']);

  const tokens = [...filter.matchAll(TOKEN)].map((match): Token => {
    const [kind, text] = Object.entries(match.groups!).find(([, group]) => group) as [Token['kind'], string];
    const position = match.index + match[0].length - text.length + 1;
    if (kind === 'mark' && `'"`.includes(text)) throw new WireError('filterQuote', [position]);

    const quote = text[0]!;
    return { kind, position, text: kind === 'string' ? text.slice(1, -1).replaceAll(quote + quote, quote) : text };
  });
  return [...tokens, { kind: 'end', text: '', position: filter.length + 1 }];
}
