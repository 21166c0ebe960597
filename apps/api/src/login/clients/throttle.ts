import { LRUCache } from 'lru-cache';
import { digestOf } from '#runtime';

export const MAX_FAILURES = 20;
const WINDOW_MS = 60_000;
const MAX_PAIRS = 20_000;

/** Counts failed logins by address and client id, so that one client's old secret does not stop its neighbours. */
export class Throttle {
  private readonly ofClients = new LRUCache<string, number[]>({ max: MAX_PAIRS });
  /** Counted alike, so that a 429 does not tell which ids exist, and kept apart, so that they push out no real one. */
  private readonly ofUnknownIds = new LRUCache<string, number[]>({ max: MAX_PAIRS });

  constructor(private readonly isClient: (clientId: string) => boolean) {}

  isStopped(address: string, clientId: string): boolean {
    return this.recentFailures(address, clientId).length >= MAX_FAILURES;
  }

  noteFailure(address: string, clientId: string): void {
    this.countsOf(clientId).set(keyOf(address, clientId), [...this.recentFailures(address, clientId), Date.now()]);
  }

  private recentFailures(address: string, clientId: string): number[] {
    // Also those that seem still to come, or a clock that is set back would lock the client out for as long.
    const isRecent = (time: number): boolean => Math.abs(Date.now() - time) < WINDOW_MS;
    return (this.countsOf(clientId).get(keyOf(address, clientId)) ?? []).filter(isRecent);
  }

  private countsOf(clientId: string): LRUCache<string, number[]> {
    return this.isClient(clientId) ? this.ofClients : this.ofUnknownIds;
  }
}

/** Of one size, whatever the caller sent. */
const keyOf = (address: string, clientId: string): string => digestOf(`${address} ${clientId}`);
