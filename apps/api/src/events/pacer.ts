import type { ServerResponse } from 'node:http';
import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Wakeup } from '#runtime';

const MAX_SLICES = 64;
/** How long a reader may leave a slice untaken while others wait for its place. */
const PATIENCE_MS = 2000;

/** Lets the feed's readers take turns, so that neither the pauses nor the slices in memory grow with their number. */
@Injectable()
export class Pacer {
  private slices = 0;
  private line: Promise<void> = Promise.resolve();
  private readonly freed = new Wakeup();
  /** Since when each has had a slice that it has not taken. The earliest comes first. */
  private readonly stalled = new Map<ServerResponse, number>();

  /** `writeSlice` is called in its turn. This resolves once the reader has taken what it wrote, or is gone. */
  async pass(response: ServerResponse, writeSlice: () => Promise<void>): Promise<void> {
    await (this.line = this.line.then(() => this.takePlace()));
    try {
      if (!isGone(response)) await writeSlice();
      await this.untilTaken(response);
    } finally {
      this.slices--;
      this.freed.signal();
    }
  }

  private async takePlace(): Promise<void> {
    await yieldToRequests();
    while (this.slices >= MAX_SLICES) {
      const [[response, since] = [undefined, performance.now()]] = this.stalled;
      const patience = since + PATIENCE_MS - performance.now();
      if (patience <= 0) response!.req.socket.destroy();
      await this.freed.wait(patience > 0 ? patience : PATIENCE_MS);
    }
    this.slices++;
  }

  private async untilTaken(response: ServerResponse): Promise<void> {
    const isUnsent = response.writableEnded ? !response.writableFinished : response.writableNeedDrain;
    if (!isUnsent || isGone(response)) return;

    // An answer that waits behind another on its connection is not told when that closes.
    const { socket } = response.req;
    this.stalled.set(response, performance.now());
    await new Promise<void>((resolve) => {
      const done = (): void => {
        response.off('drain', done).off('close', done);
        socket.off('close', done);
        resolve();
      };
      response.on('drain', done).on('close', done);
      socket.on('close', done);
    });
    this.stalled.delete(response);
  }
}

export const isGone = (response: ServerResponse): boolean => response.destroyed || response.req.socket.destroyed;
