import { mkdirSync } from 'node:fs';
import { Ledger, LogIdentity, openEmbeddedLog, openEventStoreLog, type EventLog } from '#event-log';
import { ReadModel, type View } from '#read-model';
import { badSetting } from '#runtime';
import type { StoreSettings } from './settings/settings.js';

/** The log, and a ledger for each company. */
export class Store {
  static async open({ dataDir, companies, eventStoreUrl }: StoreSettings): Promise<Store> {
    try {
      mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw badSetting('ROLEBOOK_DATA_DIR', `cannot be used: ${(error as Error).message}`);
    }
    const log = eventStoreUrl ? await connectTo(eventStoreUrl) : await openEmbeddedLog(dataDir);
    const readModels = new Map<string, ReadModel>();
    for (const company of companies) readModels.set(company, await ReadModel.open(dataDir, company));
    return new Store(log, readModels);
  }

  readonly identity: LogIdentity;
  readonly ledgers = new Map<string, Ledger<View>>();

  private constructor(
    readonly log: EventLog,
    private readonly readModels: Map<string, ReadModel>,
  ) {
    this.identity = new LogIdentity(log);
    for (const [company, readModel] of readModels) {
      this.ledgers.set(company, new Ledger(company, log, this.identity, readModel));
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.ledgers.values()].map((ledger) => ledger.stop()));
    await Promise.all([...this.readModels.values()].map((readModel) => readModel.close()));
    await this.log.close();
  }
}

function connectTo(url: string): Promise<EventLog> {
  return openEventStoreLog(url).catch(() => {
    // The client's own complaint would quote the string, password and all.
    throw badSetting('ROLEBOOK_EVENTSTORE_URL', 'is not a valid connection string, such as esdb://host:2113?tls=false');
  });
}
