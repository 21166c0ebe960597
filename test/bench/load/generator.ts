import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './connection.js';
import type { Endpoint } from './endpoint.js';

export type Load = ({ seconds: number; requests?: never } | { requests: number; seconds?: never }) & {
  connections: number;
  /** Sends on a schedule. Without it, a connection sends as soon as it has been answered. */
  perSecond?: number;
  onAnswer?: (index: number) => void;
};

/**
 * Loads one endpoint where wrk cannot: with an exact number of requests, at a set pace, or for a fraction of a second.
 * A request's index is never used twice, so that names stay fresh.
 */
export class Generator {
  /** Between runs, all of these were answered with a 2xx. */
  sent = 0;

  constructor(private readonly endpoint: Endpoint) {}

  async run(load: Load): Promise<{ perSecond: number }> {
    const opening = Array.from({ length: load.connections }, () => Connection.open(this.endpoint.url));
    const connections = await Promise.all(opening);
    const [first, began] = [this.sent, performance.now()];
    try {
      await Promise.all(connections.map((connection) => this.keepSending(connection, load, first, began)));
    } finally {
      for (const connection of connections) connection.close();
    }

    const seconds = (performance.now() - began) / 1000;
    return { perSecond: (this.sent - first) / seconds };
  }

  private async keepSending(connection: Connection, load: Load, first: number, began: number): Promise<void> {
    const { seconds = Infinity, requests = Infinity, perSecond, onAnswer } = load;
    while (this.sent - first < requests && performance.now() - began < seconds * 1000) {
      const index = this.sent++;
      if (perSecond) await sleep(Math.max(0, began + ((index - first) * 1000) / perSecond - performance.now()));
      await connection.send(this.endpoint.request(index));
      onAnswer?.(index);
    }
  }
}
