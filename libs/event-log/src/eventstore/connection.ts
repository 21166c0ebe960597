import { EventEmitter } from 'node:events';
import { withTimeout } from '#runtime';
import { isRefusalByLog, LogError } from '../log-error.js';
import { ConnectionString, INVALID } from './connection-string.js';
import { CALL_TIMEOUT_MS, NodeClient, WrongNode, type Entry } from './node-client.js';

/** Enough to find that a leader is gone, to ask a follower, and to go where that points. */
const READ_ATTEMPTS = 4;
const RESUBSCRIBE_MS = 500;

/** Finds the node that leads, and leaves it when it fails, hangs or points to another. */
export class Connection {
  private readonly address: ConnectionString;
  private readonly moves = new EventEmitter<{ left: [] }>().setMaxListeners(0);
  private node: NodeClient | undefined;
  private nextUrl: string;
  private hostsTried = 0;
  private isClosed = false;

  /** Throws what is wrong with the string, in words that follow its name. */
  constructor(url: string) {
    this.address = new ConnectionString(url);
    this.nextUrl = this.address.to();
    try {
      this.current();
    } catch {
      // The client's own complaint would quote the string, password and all.
      throw new Error(this.address.complaintAboutFiles() ?? INVALID);
    }
  }

  /** Runs all of the work on one node, once. It fails as `NodeClient` does. */
  async attempt<T>(work: (node: NodeClient) => Promise<T>): Promise<T> {
    const node = this.current();
    try {
      return await work(node);
    } catch (error) {
      if (!isRefusalByLog(error) && node === this.node) this.leave(node, error);
      throw error;
    }
  }

  /** For work that is safe to repeat: it moves on to another node while there is time. It fails with a `LogError`. */
  async ask<T>(work: (node: NodeClient) => Promise<T>): Promise<T> {
    const giveUpAt = performance.now() + CALL_TIMEOUT_MS;
    let named: LogError | undefined;
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(work);
      } catch (error) {
        if (isRefusalByLog(error)) throw error;
        // Such as a wrong tls option. A later attempt may fail in discovery, which names no cause.
        if (error instanceof LogError) named = error;
        if (attempt < READ_ATTEMPTS && performance.now() < giveUpAt) continue;
        throw named ?? new LogError('logUnavailable', [], error);
      }
    }
  }

  /**
   * The client never subscribes again by itself, and a subscription to a node that was left may stay silent.
   * `onEntry` may ask for a pause, and then hears nothing of the entries in it.
   */
  watch(stream: string, onEntry: (entry: Entry) => 'pause' | void): () => void {
    let unsubscribe: (() => void) | undefined;
    let retry: NodeJS.Timeout | undefined;

    const drop = (): void => {
      unsubscribe?.();
      unsubscribe = undefined;
      clearTimeout(retry);
    };
    const subscribeLater = (): void => {
      drop();
      if (!this.isClosed) retry = setTimeout(subscribe, RESUBSCRIBE_MS);
    };
    const subscribe = (): void => {
      const own: typeof unsubscribe = this.node?.subscribe(
        stream,
        (entry) => unsubscribe === own && onEntry(entry) === 'pause' && subscribeLater(),
        () => unsubscribe === own && subscribeLater(),
      );
      unsubscribe = own;
      if (!own) subscribeLater();
    };

    this.moves.on('left', subscribeLater);
    subscribe();
    return () => {
      this.moves.off('left', subscribeLater);
      drop();
    };
  }

  async close(): Promise<void> {
    const { node } = this;
    [this.node, this.isClosed] = [undefined, true];
    if (node) await withTimeout(node.close(), CALL_TIMEOUT_MS).catch(() => undefined);
  }

  private current(): NodeClient {
    if (this.isClosed) throw new LogError('logUnavailable');
    return (this.node ??= new NodeClient(this.nextUrl));
  }

  private leave(node: NodeClient, cause: unknown): void {
    void node.close(cause);
    [this.node, this.nextUrl] = [undefined, this.urlAfter(cause, node)];
    this.moves.emit('left');
  }

  private urlAfter(error: unknown, failed: NodeClient): string {
    // Asked who leads, a deposed leader would name itself again.
    if (!(error instanceof WrongNode)) return this.address.avoiding(failed.host);
    // Discovery does not say why it found no node. One that is asked directly does, as of a bad certificate.
    const { hosts } = this.address;
    return this.address.to(error.leader ?? hosts[this.hostsTried++ % hosts.length]);
  }
}
