import { MAX_DEPTH } from '../input/tree.js';
import { WireError } from '../wire-error.js';

const MAX_FILTER_LENGTH = 4000;

const OPERATORS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const;
const FUNCTIONS = ['startswith', 'endswith', 'substringof'] as const;

export type Operator = (typeof OPERATORS)[number];

export type Filter =
  | { kind: 'and' | 'or'; terms: Filter[] }
  | { kind: 'compare'; operator: Operator; left: Token; right: Token }
  | { kind: 'key'; key: Token }
  | { kind: 'in'; field: Token; values: Token[] }
  | { kind: (typeof FUNCTIONS)[number]; field: Token; text: Token; isNegated: boolean };

export interface Token {
  kind: 'word' | 'number' | 'string' | 'mark' | 'end';
  /** A string's text is without its quotes. */
  text: string;
  /** Counts from 1. */
  position: number;
}

const TOKEN =
  /\s*(?:(?<number>[-+]?\d+(?:\.\d+)?(?![\p{L}\d_]))|(?<word>[\p{L}_][\p{L}\d_./]*)|(?<string>'(?:[^']|'')*'(?!')|"(?:[^"]|"")*"(?!"))|(?<mark>\S))/guy;

function tokenize(filter: string): Token[] {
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

/** `keys` are the list's named filters. */
export function parseFilter(text: string, keys: string[]): Filter {
  if (text.length > MAX_FILTER_LENGTH && [...text].length > MAX_FILTER_LENGTH) {
    throw new WireError('tooLong', ['$filter', MAX_FILTER_LENGTH]);
  }
  return new Parser(tokenize(text), keys).whole();
}

/**
 * filter = all { "or" all }
 * all    = term { "and" term }
 * term   = "(" filter ")" | function "(" operand "," operand ")" [ ("eq" | "ne") ("true" | "false") ]
 *        | operand "in" "(" operand { "," operand } ")" | operand operator operand | key
 */
class Parser {
  private next = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly keys: string[],
  ) {}

  whole(): Filter {
    const filter = this.filter(0);
    if (this.current.kind !== 'end') throw this.unexpected();
    return filter;
  }

  private get current(): Token {
    return this.tokens[this.next]!;
  }

  private filter(depth: number): Filter {
    if (depth > MAX_DEPTH) throw new WireError('tooDeep', [MAX_DEPTH]);
    const all = (): Filter => ({ kind: 'and', terms: this.separatedBy('and', () => this.term(depth)) });
    return { kind: 'or', terms: this.separatedBy('or', all) };
  }

  private term(depth: number): Filter {
    if (this.accept(['('])) return this.closed(this.filter(depth + 1));

    const name = this.accept(FUNCTIONS);
    if (name) return this.call(name);

    const left = this.operand();
    if (left.kind === 'word' && this.isAtEndOfTerm) return this.key(left);
    if (!this.accept(['in'])) return { kind: 'compare', left, operator: this.expect(OPERATORS), right: this.operand() };

    this.expect(['(']);
    return { kind: 'in', field: left, values: this.closed(this.separatedBy(',', () => this.operand())) };
  }

  private get isAtEndOfTerm(): boolean {
    const { kind, text } = this.current;
    return kind === 'end' || (kind !== 'string' && [')', 'and', 'or'].includes(text.toLowerCase()));
  }

  private key(key: Token): Filter {
    const { keys } = this;
    if (keys.some((known) => known.toLowerCase() === key.text.toLowerCase())) return { kind: 'key', key };
    throw this.unexpected(keys.length > 0 ? [new WireError('filterKey', [key.text, keys.join(', ')])] : []);
  }

  private call(kind: (typeof FUNCTIONS)[number]): Filter {
    this.expect(['(']);
    const first = this.operand();
    this.expect([',']);
    const second = this.closed(this.operand());

    const operator = this.accept(['eq', 'ne']);
    const isNegated = operator !== undefined && (operator === 'eq') !== (this.expect(['true', 'false']) === 'true');
    const [field, text] = kind === 'substringof' ? [second, first] : [first, second];
    return { kind, field, text, isNegated };
  }

  private operand(): Token {
    if (this.current.kind === 'mark' || this.current.kind === 'end') throw this.unexpected();
    return this.tokens[this.next++]!;
  }

  private separatedBy<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.accept([separator])) items.push(item());
    return items;
  }

  private closed<Inner>(inner: Inner): Inner {
    this.expect([')']);
    return inner;
  }

  private accept<Choice extends string>(choices: readonly Choice[]): Choice | undefined {
    const { kind, text } = this.current;
    const choice = kind === 'string' ? undefined : choices.find((candidate) => candidate === text.toLowerCase());
    if (choice) this.next++;
    return choice;
  }

  private expect<Choice extends string>(choices: readonly Choice[]): Choice {
    const choice = this.accept(choices);
    if (!choice) throw this.unexpected();
    return choice;
  }

  private unexpected(causes: WireError[] = []): WireError {
    const { kind, text, position } = this.current;
    return kind === 'end'
      ? new WireError('filterEnds', [position], causes)
      : new WireError('filterSyntax', [position, text], causes);
  }
}
