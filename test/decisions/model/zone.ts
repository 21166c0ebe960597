export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const iso = (instant: number) => new Date(instant).toISOString();

/** A time zone by its two changes in 2025, so that no library's idea of it is taken on trust. */
export class Zone {
  readonly changes: number[];

  constructor(
    readonly name: string,
    changes: string[],
    /** Hours ahead of UTC: before and after the changes, and between them. */
    private readonly offsets: [outside: number, between: number],
  ) {
    this.changes = changes.map((change) => Date.parse(change));
  }

  /** What the clock on the wall shows. */
  timeAt(instant: number) {
    const isBetween = this.changes[0] <= instant && instant < this.changes[1];
    return iso(instant + this.offsets[isBetween ? 1 : 0] * HOUR).slice(0, -1);
  }

  dateAt(instant: number) {
    return this.timeAt(instant).slice(0, 10);
  }

  /** The instant that a text stands for, or NaN for a time that is skipped or comes twice. */
  read(text: string, edgeOfDate: 'start' | 'end'): number {
    if (/(Z|[+-]\d\d:\d\d)$/.test(text)) return Date.parse(text);
    if (text.includes('T')) {
      const candidates = this.offsets.map((offset) => Date.parse(`${text}Z`) - offset * HOUR);
      const fitting = candidates.filter((instant) => this.timeAt(instant) === text);
      return fitting.length === 1 ? fitting[0] : NaN;
    }
    const hours = this.hoursOf(text);
    return edgeOfDate === 'start' ? hours[0] : hours.at(-1)! + HOUR;
  }

  /** The start of each hour that bears this date. */
  hoursOf(date: string) {
    const around = Array.from({ length: 72 }, (_, hour) => Date.parse(date) - DAY + hour * HOUR);
    return around.filter((instant) => this.dateAt(instant) === date);
  }
}

export const ZONES = [
  new Zone('Europe/Oslo', ['2025-03-30T01:00Z', '2025-10-26T01:00Z'], [1, 2]),
  // The clocks change at midnight: 5 April has 23:00 twice, and 7 September begins at 01:00.
  new Zone('America/Santiago', ['2025-04-06T03:00Z', '2025-09-07T04:00Z'], [-3, -4]),
];
