import { Inject, Injectable } from '@nestjs/common';
import { hasUsers } from '#catalog';
import { ApiError } from '#contract';
import { isSpoiledStream, type Follower } from '#event-log';
import type { StoredCatalog } from '#read-model';
import { msSince } from '#runtime';
import { SETTINGS, Shutdown } from '../core.module.js';
import type { Call } from '../http/index.js';
import type { Settings } from '../settings/index.js';
import { Store } from '../store.js';

const CONFIRMATIONS_PER_LIMIT = 4;

/** Keeps decisions from resting on a read model that may have missed a revocation for long. */
@Injectable()
export class Freshness {
  private readonly confirming = new Map<string, Promise<unknown>>();
  private readonly limitMs: number;

  constructor(
    @Inject(SETTINGS) { maxStaleSeconds }: Settings,
    private readonly store: Store,
    private readonly shutdown: Shutdown,
  ) {
    this.limitMs = maxStaleSeconds * 1000;
  }

  /** Confirms ahead of need, so that checks go on through a short outage of the log. */
  start(): void {
    const timer = setInterval(() => {
      for (const { follower } of this.store.companyStores.values()) {
        // On EventStoreDB it costs an append, which a company without users is spared.
        if (isInUse(follower)) void this.confirm(follower);
      }
    }, this.limitMs / CONFIRMATIONS_PER_LIMIT);
    this.shutdown.signal.addEventListener('abort', () => clearInterval(timer));
  }

  /** As `call.read`, or else 503. */
  async read<T>(call: Call, query: (catalog: StoredCatalog, now: string) => T): Promise<T> {
    const { follower } = call.store;
    const failure = this.isStale(follower) && (follower.failure ?? (await this.confirm(follower)));
    if (this.isStale(follower) && follower.isTrusted) {
      // Every instance meets a spoiled stream alike, so it would not help to ask another.
      throw isSpoiledStream(failure) ? failure : new ApiError('tooStale', [this.limitMs / 1000]);
    }
    // One that is not yet trusted answers only once it has caught up, and otherwise says how far it has come.
    return call.read(query);
  }

  private isStale({ confirmedAt }: Follower<StoredCatalog>): boolean {
    return msSince(confirmedAt) > this.limitMs;
  }

  /** Gives why it failed, if it did. The follower's own probes will not do: a deposed leader answers them from its old state. */
  private confirm(follower: Follower<StoredCatalog>): Promise<unknown> {
    const { company } = follower;
    if (!this.confirming.has(company)) {
      const outcome = follower.reach(0).catch((error: unknown) => error);
      this.confirming.set(
        company,
        outcome.finally(() => this.confirming.delete(company)),
      );
    }
    return this.confirming.get(company)!;
  }
}

function isInUse({ projection }: Follower<StoredCatalog>): boolean {
  try {
    return projection.read(hasUsers);
  } catch {
    // The follower reports a read model that has failed.
    return false;
  }
}
