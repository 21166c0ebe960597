import { countOf, MAX_FAULTS } from '../faults.js';
import { Refusal } from '../refusal.js';

/** Gathers a sheet's faults, so that one attempt tells of them all. */
export class RowFaults {
  private readonly faults: Refusal[] = [];
  private readonly rows = new Set<number>();

  add(row: number, fault: Refusal): void {
    this.rows.add(row);
    if (this.faults.push(fault.inRow(row)) === MAX_FAULTS) this.assertNone();
  }

  /** Gives `undefined` if the work is refused. */
  attempt<Result>(row: number, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.add(row, error);
      return undefined;
    }
  }

  /** To judge what such rows add up to would only blame them for what was left out. */
  isInAny(rows: { number: number }[]): boolean {
    return rows.some(({ number }) => this.rows.has(number));
  }

  assertNone(): void {
    const inOrder = this.faults.toSorted((a, b) => a.row! - b.row!);
    if (inOrder.length > 0) throw new Refusal('spreadsheetFaults', [countOf(inOrder)], inOrder);
  }
}
