import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../../support/eventually.js';
import type { Instance } from '../../support/instance.js';
import { times } from '../../support/times.js';
import { BULK, operationCount, REVOKING_KINDS, WORKED_IN, type History } from '../history.js';
import { Acknowledged } from './acknowledged.js';
import { Administrator, SHORT_MS } from './administrator.js';
import { Client } from './client.js';
import { Loader } from './loader.js';
import { Rival } from './rival.js';
import { Shipper } from './shipper.js';

const CLIENTS = 48;
const ADMINISTRATORS = 16;
const ADMINISTRATORS_WITH_DATES = 8;
const RIVALS = 4;
const SHIPMENT_KINDS = ['promotion', 'import'] as const;
/** Of each kind. The checker demands half as many in all, and counts them more strictly. */
const OPERATIONS_PER_REVOCATION = 400;
const RECOVERY_MS = 90_000;

/** Concurrent clients, and the history that they share. */
export class Workload {
  readonly history: History = { writes: [], reads: [], counts: [], checks: [], shipments: [] };
  readonly loader: Loader;
  private readonly bulk = new Acknowledged(BULK);
  private readonly rivals: Rival[];
  private readonly known: Acknowledged[];
  private readonly clients: Client[];
  private readonly administrators: Administrator[];
  private readonly withDates: Administrator[];
  private readonly shippers: Shipper[];

  constructor(
    seed: number,
    private readonly instances: Instance[],
    private readonly makesLoads: boolean,
  ) {
    const apis = instances.map(({ api }) => api);
    this.known = WORKED_IN.map((company) => new Acknowledged(company));
    this.clients = times(CLIENTS, (index) => new Client(`s${seed}c${index}`, apis, this.known, this.history));
    this.administrators = times(
      ADMINISTRATORS,
      (index) => new Administrator(`s${seed}a${index}`, apis, this.known, this.history),
    );
    this.withDates = times(
      ADMINISTRATORS_WITH_DATES,
      (index) => new Administrator(`s${seed}d${index}`, apis, this.known, this.history),
    );
    this.shippers = SHIPMENT_KINDS.map((kind) => new Shipper(kind, seed, instances, this.known[0], this.history));
    this.loader = new Loader(`s${seed}l`, apis, this.bulk, this.history);
    this.rivals = times(RIVALS, (index) => new Rival(`s${seed}r${index}`, apis, this.bulk, this.history, this.loader));
  }

  /** From 0 to 1. Operations alone will not do: they may all be spent while one instance is down. */
  progressTowards(operations: number): number {
    const revocations = REVOKING_KINDS.map((kind) =>
      this.administrators.reduce((sum, { revocationsChecked }) => sum + revocationsChecked[kind], 0),
    );
    const isShipped = (kind: string) =>
      this.history.shipments.some((one) => one.kind === kind && one.outcome === 'done');
    if (!SHIPMENT_KINDS.every(isShipped) || !this.withDates.some(({ expiriesChecked }) => expiriesChecked > 0))
      return 0;
    if (this.makesLoads && !this.loader.isCovered) return 0;
    return Math.min(operationCount(this.history), Math.min(...revocations) * OPERATIONS_PER_REVOCATION) / operations;
  }

  async runUntil(isOver: () => boolean): Promise<void> {
    const inBulk = this.makesLoads ? [this.loader, ...this.rivals] : [];
    await Promise.all(
      [
        ...[...this.clients, ...this.administrators, ...this.shippers, ...inBulk].map((one) => () => one.operate()),
        ...this.withDates.map((one) => () => one.operateWithDates()),
      ].map(async (operate) => {
        while (!isOver()) await operate();
      }),
    );
    // So that nothing expires while the read models are compared.
    await sleep(SHORT_MS);
  }

  /** Once the faults are over, every instance must take writes again, with no help. */
  async proveRecovery(spared: string[]): Promise<void> {
    for (const instance of this.instances.keys()) {
      for (const known of [...this.known, this.bulk].filter(({ company }) => !spared.includes(company))) {
        await eventually(async () => {
          if (await this.clients[0].probe(known, instance)) return;
          throw new Error(`Instance ${instance} takes no writes for ${known.company} after the faults.`);
        }, RECOVERY_MS);
      }
    }
  }
}
