import { EventEmitter } from 'node:events';
import { isDenial, type LogError } from './log-error.js';

/** The rights that the log denies, for chores that Rolebook goes on without. No caller hears of those, so an operator must. */
export class Denials extends EventEmitter<{ denied: [chore: string, error: LogError] }> {
  private readonly byChore = new Map<string, LogError>();

  get all(): LogError[] {
    return [...this.byChore.values()];
  }

  has(chore: string): boolean {
    return this.byChore.has(chore);
  }

  /** A denial stands until the chore next succeeds. `chore` follows "Rolebook cannot". */
  async tolerate(chore: string, work: Promise<unknown>): Promise<void> {
    try {
      await work;
      this.byChore.delete(chore);
    } catch (error) {
      if (!isDenial(error)) throw error;
      if (!this.byChore.has(chore)) this.emit('denied', chore, error);
      this.byChore.set(chore, error);
    }
  }
}
