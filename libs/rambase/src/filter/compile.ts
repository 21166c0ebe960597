import { foldCase } from '#catalog';
import type { Alphabet } from '../lists/alphabets.js';
import type { FieldNames } from '../lists/field-names.js';
import type { ListField, SqlValue } from '../lists/list-source.js';
import { among, inAlphabet, inOrder } from '../lists/text-order.js';
import { isoTime } from '../query.js';
import { WireError } from '../wire-error.js';
import { condition, joined, negated, type Condition } from './condition.js';
import { parseFilter, type Filter, type Operator } from './parser.js';
import {
  contains,
  endsWith,
  hasWildcards,
  listItems,
  matchesAny,
  readPattern,
  startsWith,
  textOf,
} from './patterns.js';
import type { Token } from './tokens.js';

const SQL_OPERATORS: Record<Operator, string> = { eq: 'IS', ne: 'IS NOT', lt: '<', le: '<=', gt: '>', ge: '>=' };
const MIRRORED: Record<Operator, Operator> = { eq: 'eq', ne: 'ne', lt: 'gt', le: 'ge', gt: 'lt', ge: 'le' };
const FUNCTIONS = { startswith: startsWith, endswith: endsWith, substringof: contains };

const isNull = ({ kind, text }: Token): boolean => kind === 'word' && text.toLowerCase() === 'null';
const isField = ({ kind, text }: Token): boolean => kind === 'word' && !/^(null|true|false)$/i.test(text);

/** Turns `$filter` into parameterised SQL. */
export function compileFilter(text: string, fields: FieldNames, alphabet?: Alphabet): Condition {
  return new Compiler(fields, alphabet).compile(parseFilter(text));
}

class Compiler {
  constructor(
    private readonly fields: FieldNames,
    private readonly alphabet: Alphabet | undefined,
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
          ? this.compare(filter.left, filter.operator, filter.right)
          : this.compare(filter.right, MIRRORED[filter.operator], filter.left);
      case 'in': {
        const field = this.field(filter.field);
        const values = filter.values.map((value) => this.plainValue(filter.field, value));
        return joined('OR', among(field, values));
      }
      default: {
        const field = this.field(filter.field);
        if (field.type !== 'text' || filter.text.kind === 'word') throw mismatch(filter.field, filter.text);
        const found = FUNCTIONS[filter.kind](field, filter.text.text);
        return filter.isNegated ? negated(found) : found;
      }
    }
  }

  private compare(name: Token, operator: Operator, operand: Token): Condition {
    const field = this.field(name);
    const isOrdering = operator !== 'eq' && operator !== 'ne';
    if (isField(operand)) {
      const other = this.field(operand);
      if (other.type !== field.type) throw mismatch(name, operand);
      if (isOrdering) return inOrder(field, SQL_OPERATORS[operator], other);
      return condition(`${field.sql} ${SQL_OPERATORS[operator]} ${other.sql}`);
    }

    if (isOrdering) return inOrder(field, SQL_OPERATORS[operator], this.plainValue(name, operand));
    if (operand.kind !== 'string') {
      return condition(`${field.sql} ${SQL_OPERATORS[operator]} ?`, this.plainValue(name, operand));
    }

    const whole = readPattern(operand.text);
    const items = listItems(whole);
    const patterns = field.type === 'text' && items.length > 1 ? [...items, whole] : items;
    const values = patterns
      .filter((pattern) => !hasWildcards(pattern))
      .map((pattern) => this.typed(name, { ...operand, text: textOf(pattern) }));
    const alternatives = [...among(field, values), ...matchesAny(field, patterns.filter(hasWildcards))];
    return operator === 'eq' ? joined('OR', alternatives) : negated(joined('OR', alternatives));
  }

  /** A value where no list or wildcard may stand. */
  private plainValue(name: Token, operand: Token): SqlValue {
    if (isNull(operand)) return null;
    if (isField(operand)) throw mismatch(name, operand);

    const pattern = readPattern(operand.text);
    if (pattern.some(({ isSpecial }) => isSpecial)) throw new WireError('wildcardOperator');
    return this.typed(name, { ...operand, text: textOf(pattern) });
  }

  private typed(name: Token, operand: Token): SqlValue {
    const { type } = this.field(name);
    const text = operand.text.trim().toLowerCase();
    if (type === 'text') return foldCase(operand.text);
    if (type === 'time') return isoTime('$filter', operand.text);
    if (type === 'integer' && /^[-+]?\d+(\.\d+)?$/.test(text)) return Number(text);
    if (type === 'boolean' && /^(true|false|1|0)$/.test(text)) return Number(text === 'true' || text === '1');
    throw mismatch(name, operand);
  }

  private field({ kind, text, position }: Token): ListField {
    const field = kind === 'word' ? this.fields.find(text) : undefined;
    if (!field) throw new WireError('filterField', [position, text, this.fields.visible.join(', ')]);
    return inAlphabet(field, this.alphabet);
  }
}

function mismatch(name: Token, operand: Token): WireError {
  return new WireError('filterType', [operand.position, name.text, operand.text]);
}
