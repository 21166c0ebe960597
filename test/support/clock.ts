import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './processes.js';

/** The time of the servers that are started with its `env`. It stands still between moves. */
export class Clock {
  private readonly file = join(temporaryFolder(), 'time');
  private readonly start = Date.now();
  private minutes = 0;
  readonly env = { NODE_OPTIONS: `--import=${new URL('set-clock.js', import.meta.url)}?file=${this.file}` };

  constructor() {
    this.pass(0);
  }

  pass(minutes: number) {
    // In place, since a server must never find the file empty.
    const time = `${this.start + (this.minutes += minutes) * 60_000}`;
    writeFileSync(this.file, time, { flag: this.minutes === 0 ? 'w' : 'r+' });
  }
}
