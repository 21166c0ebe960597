import { randomUUID } from 'node:crypto';
import { SharedRuns } from '#runtime';
import type { Denials } from '../denials.js';
import { isDenial } from '../log-error.js';
import type { NodeClient } from './node-client.js';
import { keepOnlyLast } from './stream-metadata.js';

const TRIMMING = 'let old proofs be scavenged';

/**
 * A deposed leader answers reads from its old state, but no majority takes its appends. So once a node has taken one,
 * its reads show all that was acknowledged before, to anyone. Callers that arrive together share one append.
 */
export class Proofs {
  private readonly runs = new WeakMap<NodeClient, SharedRuns<void>>();
  private readonly proved = new WeakSet<NodeClient>();

  constructor(
    private readonly stream: string,
    private readonly denials: Denials,
  ) {}

  demand(node: NodeClient): Promise<void> {
    if (!this.runs.has(node)) this.runs.set(node, new SharedRuns(() => this.append(node)));
    return this.runs.get(node)!.next();
  }

  /** A user who may only read has to take the node's word. */
  ask(node: NodeClient): Promise<void> {
    return this.denials.tolerate('make sure that it reads from the leader', this.demand(node));
  }

  /** The node then has all that this instance has seen, here or on another. */
  async askOnce(node: NodeClient): Promise<void> {
    if (!this.proved.has(node)) await this.ask(node);
  }

  private async append(node: NodeClient): Promise<void> {
    const proof = { id: randomUUID(), type: 'QuorumChecked', data: {} };
    const sequence = await node.append(this.stream, 'any', [proof]).catch((error: unknown) => {
      // So it is soon tried again, and the report ends when the right is granted.
      if (isDenial(error)) this.proved.delete(node);
      throw error;
    });
    const isFirst = !this.proved.has(node);
    this.proved.add(node);
    // Not only after the stream's first, whose process may have died just then.
    if (isFirst || Number(sequence) % 1000 === 1 || this.denials.has(TRIMMING)) {
      await this.denials.tolerate(TRIMMING, keepOnlyLast(node, this.stream)).catch(() => undefined);
    }
  }
}
