import type { AuditDifference } from '#contract';

type Value = AuditDifference['from'];

const NOTHING = '(none)';

/** Such as `name: Buyer → Purchaser`, with names in place of ids. */
export function differenceLine({ field, from, to, fromNames, toNames }: AuditDifference): string {
  if (Array.isArray(from) || Array.isArray(to)) {
    const moves = { added: onlyIn(to, from, toNames), removed: onlyIn(from, to, fromNames) };
    const told = Object.entries(moves).flatMap(([verb, items]) => (items ? `${verb} ${items}` : []));
    return `${field}: ${told.join('; ') || NOTHING}`;
  }
  const [before, after] = [shown(from, fromNames), shown(to, toNames)];
  return from === null ? `${field}: ${after}` : `${field}: ${before} → ${after}`;
}

function onlyIn(list: Value, other: Value, names: string[] | undefined): string {
  const others = new Set(itemsOf(other));
  return itemsOf(list)
    .flatMap((item, index) => (others.has(item) ? [] : (names?.[index] ?? item)))
    .join(', ');
}

const itemsOf = (value: Value): (string | number)[] => (Array.isArray(value) ? value : []);

/** Two levels may have one name, so the number stays. */
function shown(value: Value, [name]: string[] = []): string {
  if (value === null) return NOTHING;
  return name === undefined ? value.toString() : `${name} (${value.toString()})`;
}
