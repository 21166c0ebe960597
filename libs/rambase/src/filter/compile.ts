import { among, condition, inAlphabet, inOrder, joined, negated, type Alphabet } from '../fields/index.js';
import type { Condition, FieldNames, ListField, SqlValue } from '../fields/index.js';
import { WireError } from '../wire-error.js';
import { zonedTime } from '../zoned-time.js';
import { parseFilter, type Filter, type Operator, type Token } from './parser.js';
import { comparable, contains, endsWith, hasWildcards, listItems, matchesAny, readPattern } from './patterns.js';
import { startsWith, textOf, widerMatches, widerValues } from './patterns.js';

const SQL_OPERATORS: Record<Operator, string> = { eq: 'IS', ne: 'IS NOT', lt: '<', le: '<=', gt: '>', ge: '>=' };
const MIRRORED: Record<Operator, Operator> = { eq: 'eq', ne: 'ne', lt: 'gt', le: 'ge', gt: 'lt', ge: 'le' };
const FUNCTIONS = { startswith: startsWith, endswith: endsWith, substringof: contains };

const isNull = ({ kind, text }: Token): boolean => kind === 'word' && text.toLowerCase() === 'null';
const isField = ({ kind, text }: Token): boolean => kind === 'word' && !/^(null|true|false)$/i.test(text);

/** Turns `$filter` into parameterised SQL, with what the list keeps to where the filter says nothing else. */
export function compileFilter(
  text: string | undefined,
  fields: FieldNames,
  alphabet: Alphabet = 'eng',
): Condition | undefined {
  const compiler = new Compiler(fields, alphabet);
  const asked = text === undefined ? [] : [compiler.compile(parseFilter(text, fields.keys))];
  const all = [...asked, ...fields.defaultsBeside(compiler.named).map((sql) => condition(sql))];
  return all.length > 0 ? joined('AND', all) : undefined;
}

const forAny = ({ eachOf }: ListField, test: Condition): Condition =>
  eachOf ? { ...test, sql: `EXISTS (SELECT 1 FROM ${eachOf} WHERE ${test.sql})` } : test;

class Compiler {
  readonly named = new Set<ListField>();

  constructor(
    private readonly fields: FieldNames,
    private readonly alphabet: Alphabet,
  ) {}

  compile(filter: Filter): Condition {
    switch (filter.kind) {
      case 'and':
      case 'or': {
        const terms = filter.terms.map((term) => this.compile(term));
        return joined(filter.kind === 'and' ? 'AND' : 'OR', terms);
      }
      case 'compare':
        return isField(filter.left)
          ? this.compareAny(filter.left, filter.operator, filter.right)
          : this.compareAny(filter.right, MIRRORED[filter.operator], filter.left);
      case 'key':
        return condition(this.field(filter.key).sql);
      case 'in': {
        const field = this.field(filter.field);
        const values = filter.values.map((value) => this.plainValue(filter.field, value));
        this.fields.assertMayAskFor(field, values);
        return forAny(field, joined('OR', among(field, [...values, ...widerValues(field, values)])));
      }
      default: {
        const field = this.field(filter.field);
        if (field.type !== 'text' || filter.text.kind === 'word') throw mismatch(filter.field, filter.text);
        const { text } = filter.text;
        const found = joined('OR', [FUNCTIONS[filter.kind](field, text), ...among(field, widerValues(field, [text]))]);
        return filter.isNegated ? negated(found) : found;
      }
    }
  }

  /** Of a field with several values, `ne` says that none is equal. */
  private compareAny(name: Token, operator: Operator, operand: Token): Condition {
    const field = this.field(name);
    if (field.eachOf && operator === 'ne') return negated(this.compareAny(name, 'eq', operand));
    return forAny(field, this.compare(name, operator, operand));
  }

  private compare(name: Token, operator: Operator, operand: Token): Condition {
    const field = this.field(name);
    const isOrdering = operator !== 'eq' && operator !== 'ne';
    if (isField(operand)) {
      const other = this.field(operand);
      if (other.type !== field.type || other.eachOf) throw mismatch(name, operand);
      if (isOrdering) return inOrder(field, SQL_OPERATORS[operator], other);
      return condition(`${field.sql} ${SQL_OPERATORS[operator]} ${other.sql}`);
    }

    if (isOrdering) return inOrder(field, SQL_OPERATORS[operator], this.plainValue(name, operand));
    if (operand.kind !== 'string') {
      return condition(`${field.sql} ${SQL_OPERATORS[operator]} ?`, this.plainValue(name, operand));
    }

    const whole = readPattern(field, operand.text);
    const items = listItems(whole);
    const patterns = field.type === 'text' && items.length > 1 ? [...items, whole] : items;
    const values = patterns
      .filter((pattern) => !hasWildcards(pattern))
      .map((pattern) => this.typed(name, { ...operand, text: textOf(pattern) }));
    if (operator === 'eq') this.fields.assertMayAskFor(field, values);
    const wild = patterns.filter(hasWildcards);
    const alternatives = [
      ...among(field, [...values, ...widerValues(field, values)]),
      ...matchesAny(field, wild),
      ...widerMatches(field, wild),
    ];
    return operator === 'eq' ? joined('OR', alternatives) : negated(joined('OR', alternatives));
  }

  /** A value where no list or wildcard may stand. */
  private plainValue(name: Token, operand: Token): SqlValue {
    if (isNull(operand)) return null;
    if (isField(operand)) throw mismatch(name, operand);

    const pattern = readPattern(this.field(name), operand.text);
    if (pattern.some(({ isSpecial }) => isSpecial)) throw new WireError('wildcardOperator');
    return this.typed(name, { ...operand, text: textOf(pattern) });
  }

  private typed(name: Token, operand: Token): SqlValue {
    const field = this.field(name);
    const { type } = field;
    const text = operand.text.trim().toLowerCase();
    if (type === 'text') return comparable(field, operand.text);
    if (type === 'time') return zonedTime('$filter', operand.text, this.fields.timeZone);
    if (type === 'integer' && /^[-+]?\d+(\.\d+)?$/.test(text)) return Number(text);
    if (type === 'boolean' && /^(true|false|1|0)$/.test(text)) return Number(text === 'true' || text === '1');
    throw mismatch(name, operand);
  }

  private field({ kind, text, position }: Token): ListField {
    const field = kind === 'word' ? this.fields.find(text) : undefined;
    if (!field) throw new WireError('filterField', [position, text, this.fields.visible.join(', ')]);
    this.named.add(field);
    return inAlphabet(field, this.alphabet);
  }
}

function mismatch(name: Token, operand: Token): WireError {
  return new WireError('filterType', [operand.position, name.text, operand.text]);
}
