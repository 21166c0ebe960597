import { INITIAL_COUNTERS, type Counters } from '#catalog';
import { START, type Checkpoint } from '#event-log';
import { History } from './history.js';
import { StoredCatalog } from './stored-catalog.js';

interface Progress {
  checkpoint: Checkpoint;
  counters: Counters;
}

/** All that can be read of one company, through one connection. */
export class View extends StoredCatalog {
  readonly history = new History(this.sql);
  checkpoint: Checkpoint = START;

  loadProgress(): void {
    const progress = this.sql.json<Progress>('SELECT state FROM progress');
    this.checkpoint = progress?.checkpoint ?? START;
    this.counters = progress?.counters ?? { ...INITIAL_COUNTERS };
  }

  saveProgress(): void {
    const progress: Progress = { checkpoint: this.checkpoint, counters: this.counters };
    this.sql.run('INSERT OR REPLACE INTO progress VALUES (1, ?)', JSON.stringify(progress));
  }
}
