import type { SqlValue } from './list-source.js';

/** A piece of SQL with its parameters. A caller's text is only ever a parameter. */
export interface Condition {
  sql: string;
  values: SqlValue[];
}

export const condition = (sql: string, ...values: SqlValue[]): Condition => ({ sql, values });

/** As a balanced tree, since SQLite refuses an expression that is more than 1,000 deep. */
export function joined(operator: 'AND' | 'OR', conditions: Condition[]): Condition {
  if (conditions.length === 1) return conditions[0]!;
  const half = conditions.length >> 1;
  const [left, right] = [joined(operator, conditions.slice(0, half)), joined(operator, conditions.slice(half))];
  return { sql: `((${left.sql}) ${operator} (${right.sql}))`, values: [...left.values, ...right.values] };
}

/** True for a missing value too, where SQL's NOT would stay unknown. */
export const negated = ({ sql, values }: Condition): Condition => ({ sql: `(${sql}) IS NOT TRUE`, values });
