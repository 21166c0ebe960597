import { ApiError } from '#contract';
import { CompanyStore, LogIdentity, type EventLog, type Standing } from '#event-log';
import { ReadModel, type StoredCatalog } from '#read-model';
import { expectedBy, openLog, prepareDataFolder } from './data-folder.js';
import type { Client, StoreSettings } from './settings/index.js';

/** The log, and each company's part of it with its read model. */
export class Store {
  static async open(settings: StoreSettings): Promise<Store> {
    const { dataDir, companies } = settings;
    prepareDataFolder(dataDir);
    const log = await openLog(settings);
    const readModels = new Map<string, ReadModel>();
    for (const company of companies) readModels.set(company, await ReadModel.open(dataDir, company));
    return new Store(log, new LogIdentity(log, expectedBy(settings)), readModels);
  }

  readonly companyStores = new Map<string, CompanyStore<StoredCatalog>>();

  private constructor(
    readonly log: EventLog,
    readonly identity: LogIdentity,
    private readonly readModels: Map<string, ReadModel>,
  ) {
    for (const [company, readModel] of readModels) {
      this.companyStores.set(company, new CompanyStore(company, log, identity, readModel));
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
