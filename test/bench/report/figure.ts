export interface Target {
  text: string;
  isMetBy(value: number): boolean;
}

/** One row of the table. */
export interface Figure {
  what: string;
  unit: string;
  /** One for each round. */
  samples: number[];
  /** What each round is divided by. With it, the target is for the ratio. */
  baseline?: number[];
  target?: Target;
}

export interface Findings {
  figures: Figure[];
  notes?: string[];
}

export const atLeast = (limit: number): Target => ({
  text: `at least ${formatted(limit)}`,
  isMetBy: (value) => value >= limit,
});

export const atMost = (limit: number): Target => ({
  text: `at most ${formatted(limit)}`,
  isMetBy: (value) => value <= limit,
});

export const under = (limit: number): Target => ({
  text: `under ${formatted(limit)}`,
  isMetBy: (value) => value < limit,
});

/** By nearest rank, so it is always a value that was seen. */
export const percentile = (values: number[], percent: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];

export const median = (values: number[]): number => percentile(values, 50);

export const formatted = (value: number): string =>
  value.toLocaleString('en', Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

export function withSpread(values: number[], unit = ''): string {
  const middle = `${formatted(median(values))} ${unit}`.trim();
  return `${middle} (${formatted(Math.min(...values))} to ${formatted(Math.max(...values))})`;
}
