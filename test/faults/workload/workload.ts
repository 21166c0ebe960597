import type { Api } from '../../support/api.js';
import { eventually } from '../../support/eventually.js';
import { times } from '../../support/times.js';
import { operationCount, REVOKING_KINDS, type History } from '../history.js';
import { Acknowledged } from './acknowledged.js';
import { Administrator } from './administrator.js';
import { Client } from './client.js';

const CLIENTS = 48;
const ADMINISTRATORS = 16;
/** Of each kind. The checker demands half as many in all, and counts them more strictly. */
const OPERATIONS_PER_REVOCATION = 400;
const RECOVERY_MS = 90_000;

/** Concurrent clients, and the history that they share. */
export class Workload {
  readonly history: History = { writes: [], reads: [], checks: [] };
  private readonly known: Acknowledged[];
  private readonly clients: Client[];
  private readonly administrators: Administrator[];

  constructor(
    seed: number,
    private readonly apis: Api[],
    companies: string[],
  ) {
    this.known = companies.map((company) => new Acknowledged(company));
    this.clients = times(CLIENTS, (index) => new Client(`s${seed}c${index}`, apis, this.known, this.history));
    this.administrators = times(
      ADMINISTRATORS,
      (index) => new Administrator(`s${seed}a${index}`, apis, this.known, this.history),
    );
  }

  /** From 0 to 1. Operations alone will not do: they may all be spent while one instance is down. */
  progressTowards(operations: number): number {
    const revocations = REVOKING_KINDS.map((kind) =>
      this.administrators.reduce((sum, { revocationsChecked }) => sum + revocationsChecked[kind], 0),
    );
    return Math.min(operationCount(this.history), Math.min(...revocations) * OPERATIONS_PER_REVOCATION) / operations;
  }

  async runUntil(isOver: () => boolean): Promise<void> {
    await Promise.all(
      [...this.clients, ...this.administrators].map(async (client) => {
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
