import fc from 'fast-check';

// A plain account of filters and sorting, which shares no code with the product.

type Value = string | number | null;

export interface Row {
  RoleTemplateId: number;
  Name: string;
  Description: string | null;
  RequiredUserLevel: number;
  ModuleId: number | null;
}

export interface Filter {
  text: string;
  holds: (row: Row) => boolean;
}

const TEXT_FIELDS = ['Name', 'Description'] as const;
const NUMBER_FIELDS = ['RoleTemplateId', 'RequiredUserLevel', 'ModuleId'] as const;

// Few letters, so that values often tie and match, and every sign that means something to a filter or to SQL.
const character = fc.oneof(fc.constantFrom(...'aAboøØz'), fc.constantFrom(...'aAb *?,\\\'"[]%_^😀\uff5e'));
const text = (minLength: number) => fc.string({ unit: character, minLength, maxLength: 3 });
const level = fc.constantFrom(200, 300, 500);
const id = fc.integer({ min: 100000, max: 100003 });

export const rows = fc
  .array(
    fc.record({
      Name: text(1),
      Description: fc.option(text(1), { freq: 3 }),
      RequiredUserLevel: level,
      ModuleId: fc.option(id, { freq: 2 }),
    }),
    { maxLength: 40, size: 'max' },
  )
  .map((all): Row[] => all.map((row, index) => ({ ...row, RoleTemplateId: 100000 + index })));

const codePoints = (left: string, right: string) => Buffer.compare(Buffer.from(left), Buffer.from(right));

/** Null comes first. In English ø is an o, unless nothing else tells two texts apart. */
function compare(left: Value, right: Value) {
  if (left === null || right === null) return Number(right === null) - Number(left === null);
  if (typeof left === 'number') return left - (right as number);
  const [one, other] = [left.toLowerCase(), (right as string).toLowerCase()];
  return codePoints(one.replaceAll('ø', 'o'), other.replaceAll('ø', 'o')) || codePoints(one, other);
}

const ordering = (test: (order: number) => boolean) => (left: Value, right: Value) =>
  left !== null && right !== null && test(compare(left, right));

const OPERATORS = {
  eq: (left: Value, right: Value) => compare(left, right) === 0,
  ne: (left: Value, right: Value) => compare(left, right) !== 0,
  lt: ordering((order) => order < 0),
  le: ordering((order) => order <= 0),
  gt: ordering((order) => order > 0),
  ge: ordering((order) => order >= 0),
};
const operator = fc.constantFrom(...(Object.keys(OPERATORS) as (keyof typeof OPERATORS)[]));

const quote = fc.constantFrom("'", '"');
const quoted = (value: string, mark: string) => mark + value.replaceAll(mark, mark + mark) + mark;
const escaped = (value: string) => value.replace(/[*?,\\]/g, '\\$&');
const spelled = (value: Value, mark: string) => {
  if (typeof value === 'string') return quoted(escaped(value), mark);
  return value !== null && mark === '"' ? `"${value}"` : `${value}`;
};

function comparisons(fields: readonly (keyof Row)[], value: fc.Arbitrary<Value>): fc.Arbitrary<Filter>[] {
  const field = fc.constantFrom(...fields);
  return [
    fc.tuple(field, operator, fc.option(value), quote).map(([name, op, operand, mark]) => ({
      text: `${name} ${op} ${spelled(operand, mark)}`,
      holds: (row) => OPERATORS[op](row[name], operand),
    })),
    fc.tuple(field, operator, field).map(([name, op, other]) => ({
      text: `${name.toLowerCase()} ${op.toUpperCase()} ${other}`,
      holds: (row) => OPERATORS[op](row[name], row[other]),
    })),
    fc.tuple(field, fc.array(value, { minLength: 1, maxLength: 3 }), quote).map(([name, values, mark]) => ({
      text: `${name} in (${values.map((item) => spelled(item, mark)).join()})`,
      holds: (row) => values.some((item) => OPERATORS.eq(row[name], item)),
    })),
  ];
}

const call = fc
  .tuple(fc.constantFrom('startsWith', 'endsWith', 'includes'), fc.constantFrom(...TEXT_FIELDS), text(0), quote)
  .map(([method, name, part, mark]): Filter => {
    const literal = quoted(part, mark);
    return {
      text: method === 'includes' ? `substringof(${literal},${name})` : `${method}(${name}, ${literal})`,
      holds: (row) => row[name]?.toLowerCase()[method](part.toLowerCase()) ?? false,
    };
  });

/** Up to three literal pieces, with one kind of wildcard between them. */
const patternItem = fc
  .tuple(fc.array(fc.string({ unit: character, maxLength: 1 }), { minLength: 1, maxLength: 3 }), fc.boolean())
  .map(([pieces, isRun]) => ({
    text: pieces.map(escaped).join(isRun ? '*' : '?'),
    source: pieces.map((piece) => piece.replace(/[*?\\[\]^]/, '\\$&')).join(isRun ? '.*' : '.'),
  }));

const pattern = fc
  .tuple(fc.constantFrom(...TEXT_FIELDS), fc.boolean(), fc.array(patternItem, { minLength: 1, maxLength: 3 }), quote)
  .map(([name, isEq, items, mark]): Filter => {
    const sources = items.map(({ source }) => source);
    const alternatives = items.length > 1 ? [sources.join(), ...sources.map((source) => source.trim())] : sources;
    const expression = new RegExp(`^(?:${alternatives.join('|')})$`, 'iu');
    return {
      text: `${name} ${isEq ? 'eq' : 'ne'} ${quoted(items.map((item) => item.text).join(), mark)}`,
      holds: (row) => (row[name] !== null && expression.test(row[name])) === isEq,
    };
  });

const anyOfAll = (groups: Filter[][]): Filter => ({
  text: `(${groups.map((terms) => terms.map((term) => term.text).join(' and ')).join(' or ')})`,
  holds: (row) => groups.some((terms) => terms.every((term) => term.holds(row))),
});
const oneOrTwo = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 2 });
const simple = fc.oneof(
  ...comparisons(TEXT_FIELDS, text(0)),
  ...comparisons(NUMBER_FIELDS, fc.oneof(level, id)),
  call,
  { arbitrary: pattern, weight: 3 },
);
const compound = (term: fc.Arbitrary<Filter>) => oneOrTwo(oneOrTwo(term)).map(anyOfAll);

export const filter = fc.oneof(simple, compound(fc.oneof(simple, compound(simple))));

export const order = fc
  .array(fc.tuple(fc.constantFrom(...TEXT_FIELDS, ...NUMBER_FIELDS), fc.constantFrom('', ' asc', ' desc')), {
    maxLength: 3,
  })
  .map((terms) => ({
    text: terms.map((term) => term.join('')).join(),
    sorted: (all: Row[]) =>
      all.toSorted(
        (left, right) =>
          terms.map(([name, way]) => compare(left[name], right[name]) * (way === ' desc' ? -1 : 1)).find(Boolean) ?? 0,
      ),
  }));
