import { randomUUID } from 'node:crypto';
import type { Register } from '../event-log.js';
import { IDENTITY_REGISTER } from '../identity-register.js';
import { appendUntilKnown } from './append-until-known.js';
import type { Connection } from './connection.js';
import type { NodeClient } from './node-client.js';
import type { Proofs } from './proofs.js';
import { keepOnlyLast, lastEntry } from './stream-metadata.js';
import type { StreamNames } from './stream-names.js';

/** Each register is a stream, of which only the last entry counts. */
export class Registers {
  constructor(
    private readonly connection: Connection,
    private readonly names: StreamNames,
    private readonly proofs: Proofs,
  ) {}

  read<Value>(name: string): Promise<Register<Value>> {
    return this.connection.ask((node) => this.readOn(node, name));
  }

  async readOn<Value>(node: NodeClient, name: string): Promise<Register<Value>> {
    await this.proofs.askOnce(node);
    const entry = await lastEntry(node, this.names.register(name), '$maxCount');
    return { revision: entry?.sequence ?? 0, value: entry?.data as Value | undefined };
  }

  async write(name: string, revision: number, value: object): Promise<boolean> {
    const { connection } = this;
    const stream = this.names.register(name);
    // Whoever may not prove that events were lost must not renew the log id.
    if (name === IDENTITY_REGISTER) await connection.ask((node) => this.proofs.demand(node));
    if (revision === 0) await connection.ask((node) => keepOnlyLast(node, stream));
    // The id is fresh, or the store would take a rival's write for a repeat of this one and let both succeed.
    const entry = { id: randomUUID(), type: 'RegisterWritten', data: value };
    return (await appendUntilKnown(connection, stream, revision, [entry])) === 'appended';
  }

  /** A hint, as is `EventLog.watch`. */
  watch(name: string, onWrite: () => void): () => void {
    return this.connection.watch(this.names.register(name), onWrite);
  }
}
