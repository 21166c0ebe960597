import { mkdirSync } from 'node:fs';
import { ApiError } from '#contract';
import {
  CompanyStore,
  LogIdentity,
  openEmbeddedLog,
  openEventStoreLog,
  type EventLog,
  type Standing,
} from '#event-log';
import { ReadModel, type StoredCatalog } from '#read-model';
import { badSetting } from '#runtime';
import type { Client } from './settings/clients-file.js';
import type { StoreSettings } from './settings/settings.js';

/** The log, and each company's part of it with its read model. */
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
  readonly companyStores = new Map<string, CompanyStore<StoredCatalog>>();

  private constructor(
    readonly log: EventLog,
    private readonly readModels: Map<string, ReadModel>,
  ) {
    this.identity = new LogIdentity(log);
    for (const [company, readModel] of readModels) {
      this.companyStores.set(company, new CompanyStore(company, log, this.identity, readModel));
    }
  }

  get standings(): Record<string, Standing> {
    return Object.fromEntries([...this.companyStores].map(([company, { follower }]) => [company, follower.standing]));
  }

  /** Refuses a company that there is not, or that this client may not use. */
  ofCompany(named: string, { companies }: Pick<Client, 'companies'>): CompanyStore<StoredCatalog> {
    const store = this.companyStores.get(named.toUpperCase());
    if (!store) throw new ApiError('unknownCompany', [named]);
    if (!companies.includes(store.company)) throw new ApiError('companyForbidden', [store.company]);
    return store;
  }

  async close(): Promise<void> {
    await Promise.all([...this.companyStores.values()].map((store) => store.stop()));
    await Promise.all([...this.readModels.values()].map((readModel) => readModel.close()));
    await this.log.close();
  }
}

function connectTo(url: string): Promise<EventLog> {
  return openEventStoreLog(url).catch((error: Error) => {
    throw badSetting('ROLEBOOK_EVENTSTORE_URL', error.message);
  });
}
