import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../support/api.js';
import { Random } from '../../support/random.js';
import { operationCount, type History, type Write } from '../history.js';
import type { Acknowledged } from './acknowledged.js';
import { Client } from './client.js';

/** About 2.3 MiB of events, which is three appends. */
const ROWS = 200;
const FILLER_LENGTHS = [3600, 3950] as const;
/** From just above that of the rivals' roles to the highest there is. */
const [LOWEST_LEVEL, LEVELS] = [201, 300];

/** Counted, not timed, so that a slow machine is not given more of them. */
const OPERATIONS_PER_LOAD = 4000;
/** Now and then a retry races the attempt before it. */
const PATIENCE_MS = [2000, 20_000, 20_000, 20_000];
const PAUSE_MS = 500;
/** A change may be unfinished after its answer, until another instance has taken over. */
const AFTERMATH_MS = 3000;

/** Makes the large changes, one at a time: at a steady rate, and whenever a fault waits for one. */
export class Loader extends EventEmitter<{ sending: [] }> {
  readonly levels: number[] = [];
  private readonly random: Random;
  private readonly client: Client;
  private waitingFaults = 0;
  private dueAtOperation = 0;
  private activeUntil = 0;

  constructor(
    name: string,
    apis: Api[],
    private readonly known: Acknowledged,
    private readonly history: History,
  ) {
    super();
    this.random = new Random(`${name}/sizes`);
    this.client = new Client(name, apis, [known], history, PATIENCE_MS);
  }

  /** A load has been acknowledged, and a count has seen one. */
  get isCovered(): boolean {
    return this.dueAtOperation > 0 && this.history.counts.some(({ seen }) => seen);
  }

  get isActive(): boolean {
    return Date.now() < this.activeUntil || !this.isCovered;
  }

  /** The instances that the latest load has been sent to. */
  get writers(): number[] {
    const { attempts } = this.history.writes.findLast(({ kind }) => kind === 'load') as Write;
    return [...new Set([...attempts.map(({ instance }) => instance), this.client.lastAsked])];
  }

  async keepLoadingUntil<Result>(strike: Promise<Result>): Promise<Result> {
    this.waitingFaults++;
    return strike.finally(() => this.waitingFaults--);
  }

  async operate(): Promise<void> {
    if (this.waitingFaults > 0 || operationCount(this.history) >= this.dueAtOperation) await this.load();
    await sleep(PAUSE_MS);
  }

  private async load(): Promise<void> {
    const { known, client } = this;
    const token = client.nextToken();
    const level = LOWEST_LEVEL + (this.levels.length % LEVELS);
    const sheet = { rows: ROWS, level, fillerLength: this.random.between(...FILLER_LENGTHS) };
    this.levels.push(level);
    this.activeUntil = Infinity;

    const writing = client.write(known, { kind: 'load', company: known.company, token, sheet });
    this.emit('sending');
    const done = await writing;
    this.activeUntil = Date.now() + AFTERMATH_MS;
    if (done) this.dueAtOperation = operationCount(this.history) + OPERATIONS_PER_LOAD;
  }
}
