import type { Api } from '../../support/api.js';
import { eventually } from '../../support/eventually.js';
import type { History } from '../history.js';
import { Acknowledged } from './acknowledged.js';
import { Client } from './client.js';

const CLIENTS = 48;
const RECOVERY_MS = 90_000;

/** Concurrent clients, and the history that they share. */
export class Workload {
  readonly history: History = { writes: [], reads: [] };
  private readonly known: Acknowledged[];
  private readonly clients: Client[];

  constructor(
    seed: number,
    private readonly apis: Api[],
    companies: string[],
  ) {
    this.known = companies.map((company) => new Acknowledged(company));
    this.clients = Array.from(
      { length: CLIENTS },
      (_, index) => new Client(`s${seed}c${index}`, apis, this.known, this.history),
    );
  }

  async runUntil(isOver: () => boolean): Promise<void> {
    await Promise.all(
      this.clients.map(async (client) => {
        while (!isOver()) await client.operate();
      }),
    );
  }

  /** Once the faults are over, every instance must take writes again, with no help. */
  async proveRecovery(): Promise<void> {
    for (const instance of this.apis.keys()) {
      for (const known of this.known) {
        await eventually(async () => {
          if (await this.clients[0].probe(known, instance)) return;
          throw new Error(`Instance ${instance} takes no writes for ${known.company} after the faults.`);
        }, RECOVERY_MS);
      }
    }
  }
}
