import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ApiError } from '#contract';
import { assertNotMoved, awaitEmbeddedLog, CompanyStore, hasEmbeddedLog, hasSignOfLog, LOG_FILE } from '#event-log';
import { LogIdentity, makePrivate, openEmbeddedLog, openEventStoreLog, readIdentity, type EventLog } from '#event-log';
import { Installation, type Expected, type Standing } from '#event-log';
import { ReadModel, readModelCheckpoints, readModelFolder, type StoredCatalog } from '#read-model';
import { badSetting } from '#runtime';
import { ADMIN_SECRET_FILE, TOKEN_SECRET_FILE, type Client, type StoreSettings } from './settings/index.js';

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

/** A folder that exists keeps its mode, since it may hold other things. Earlier releases left their files readable. */
function prepareDataFolder(dataDir: string): void {
  const readModels = readModelFolder(dataDir);
  try {
    mkdirSync(readModels, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw badSetting('ROLEBOOK_DATA_DIR', `cannot be used: ${(error as Error).message}`);
  }
  const isOurs = (file: string): boolean =>
    file.startsWith(LOG_FILE) || file === ADMIN_SECRET_FILE || file === TOKEN_SECRET_FILE;
  for (const file of readdirSync(dataDir).filter(isOurs)) makePrivate(join(dataDir, file));
  for (const file of ['.', ...readdirSync(readModels)]) makePrivate(join(readModels, file));
}

export function expectedBy({ dataDir, companies, eventStoreUrl, adminSecret, tokenSecret }: StoreSettings): Expected {
  // The service always has both there. An operator's command may be run without.
  const installation = eventStoreUrl && adminSecret && tokenSecret && new Installation([adminSecret, tokenSecret]);
  return { companies, checkpoints: () => readModelCheckpoints(dataDir), installation: installation || undefined };
}

export const openEventStore = ({ eventStoreUrl, streamPrefix }: StoreSettings): ReturnType<typeof openEventStoreLog> =>
  openEventStoreLog(eventStoreUrl!, streamPrefix).catch((error: Error) => {
    throw badSetting('ROLEBOOK_EVENTSTORE_URL', error.message);
  });

/** An embedded log is created only in a folder that shows no sign of an earlier one. */
export async function openLog(settings: StoreSettings): Promise<EventLog> {
  const { dataDir, eventStoreUrl } = settings;
  if (eventStoreUrl) return openEventStore(settings);
  if (!hasEmbeddedLog(dataDir) && (hasSignOfLog(dataDir) || (await readModelCheckpoints(dataDir)).length > 0)) {
    return awaitEmbeddedLog(dataDir);
  }
  const log = await openEmbeddedLog(dataDir);
  assertNotMoved((await readIdentity(log)).value);
  return log;
}
