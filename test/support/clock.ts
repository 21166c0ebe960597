import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './processes.js';

/** A server reads the file at any moment, and must never find it half written. */
function replace(file: string, ms: number) {
  writeFileSync(`${file}.next`, `${ms}`);
  renameSync(`${file}.next`, file);
}

const preloading = (query: string) => ({
  NODE_OPTIONS: `--import=${new URL('set-clock.js', import.meta.url)}?${query}`,
});

/** The time of the servers that are started with its `env`. It stands still between moves. */
export class Clock {
  private readonly file = join(temporaryFolder(), 'time');
  readonly env = preloading(`file=${this.file}`);
  now = Date.now();

  constructor() {
    this.setTo(this.now);
  }

  pass(minutes: number) {
    this.setTo(this.now + minutes * 60_000);
  }

  setTo(time: number) {
    replace(this.file, (this.now = time));
  }
}

/** As `Clock`, but it runs, so far ahead of the true time or behind it. */
export class SkewedClock {
  private readonly file = join(temporaryFolder(), 'skew');
  readonly env = preloading(`runs&file=${this.file}`);

  constructor() {
    this.skewBy(0);
  }

  skewBy(ms: number) {
    replace(this.file, ms);
  }
}
