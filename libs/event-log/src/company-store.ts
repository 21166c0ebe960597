import { Refusal, type AccessCatalog, type Catalog } from '#catalog';
import { TooHeavy } from '#runtime';
import type { Command, Positioned, Repeat } from './batch.js';
import type { EventLog } from './event-log.js';
import { Follower } from './follower.js';
import { LogError } from './log-error.js';
import type { LogIdentity } from './log-identity.js';
import type { KeyedChange, Projection } from './projection.js';
import { byteSize, PAGE_BYTES, type RecordedEvent } from './recorded-event.js';
import { Writer } from './writer.js';

/** One company's catalog: what commands are run against and queries are asked of. */
export class CompanyStore<State extends Catalog & AccessCatalog> {
  readonly follower: Follower<State>;
  readonly writer: Writer<State>;

  constructor(
    readonly company: string,
    readonly log: EventLog,
    identity: LogIdentity,
    private readonly projection: Projection<State>,
  ) {
    this.follower = new Follower(company, log, identity, projection);
    this.writer = new Writer(this.follower);
  }

  async execute<Answer>(command: Command<State, Answer>, minPosition = 0): Promise<Positioned<Answer>> {
    if (minPosition > this.follower.floor) await this.follower.reach(minPosition);

    const verdict = await this.writer.submit(command);
    if ('error' in verdict) throw verdict.error;
    return 'original' in verdict ? this.answerAgain(command, verdict) : verdict;
  }

  /** A query that refuses is asked again once caught up: what it did not find may have just been written elsewhere. */
  async query<T>(query: (catalog: State) => T, minPosition = 0): Promise<Positioned<T>> {
    try {
      const result = this.queryIfCurrent(query, minPosition);
      if (result) return result;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return this.queryCaughtUp(query, minPosition);
  }

  async queryCaughtUp<T>(query: (catalog: State) => T, minPosition = 0): Promise<Positioned<T>> {
    const result = await this.follower.reach(minPosition).then(
      () => this.queryIfCurrent(query, minPosition),
      (error: unknown) => {
        if (!(error instanceof LogError && error.code === 'diskFull')) throw error;
        return this.follower.queryUnsaved((catalog) => this.askIfCurrent(catalog, query, minPosition));
      },
    );
    if (!result) throw new LogError('positionNotReached', [this.follower.floor]);
    return result;
  }

  async stop(): Promise<void> {
    await this.writer.idle();
    await this.follower.stop();
  }

  private async answerAgain<Answer>(
    command: Command<State, Answer>,
    { original, position }: Repeat,
  ): Promise<Positioned<Answer>> {
    try {
      const events = await this.eventsOf(original);
      return await this.query((catalog) => command.answer(catalog, events), position);
    } catch (error) {
      // The limit's own words would say that nothing was changed.
      const isStopped = this.projection.meter.hasThrown(error) && !(error instanceof TooHeavy);
      throw isStopped ? new LogError('repeatTooLarge', [original.lastSequence], error) : error;
    }
  }

  private async eventsOf({ firstSequence, lastSequence }: KeyedChange): Promise<RecordedEvent[]> {
    const { meter } = this.projection;
    const events: RecordedEvent[] = [];
    let bytes = 0;
    for (let after = firstSequence - 1; after < lastSequence; after = events.at(-1)!.sequence) {
      const page = await this.log.read(this.company, after, lastSequence - after, PAGE_BYTES);
      if (page.length === 0) throw new LogError('logUnavailable');
      bytes += byteSize(page);
      meter.within(() => meter.hold(bytes));
      for (const event of page) events.push(event);
    }
    return events;
  }

  private queryIfCurrent<T>(query: (catalog: State) => T, minPosition: number): Positioned<T> | undefined {
    if (!this.follower.isTrusted) return undefined;
    return this.projection.read((catalog) => this.askIfCurrent(catalog, query, minPosition));
  }

  private askIfCurrent<T>(
    catalog: State,
    query: (catalog: State) => T,
    minPosition: number,
  ): Positioned<T> | undefined {
    const { position } = catalog.counters;
    if (position < Math.max(minPosition, this.follower.floor)) return undefined;
    this.follower.noteAdvance(position);
    const { meter } = this.projection;
    return { value: meter.within(() => meter.weigh(query(catalog))), position };
  }
}
