import { readStoreSettings, Store } from '#api';
import { Environment } from '#runtime';
import { assertHasLog } from './existing-log.js';

export async function rebuildReadModels(
  wantsNewLogId: boolean,
  show: (status: string) => void,
): Promise<{ logId: string; positions: Record<string, number> }> {
  const settings = readStoreSettings(new Environment());
  if (!settings.eventStoreUrl) assertHasLog(settings.dataDir);

  const store = await Store.open(settings);
  try {
    if (wantsNewLogId) await store.identity.retire(await store.identity.current());

    const positions: Record<string, number> = {};
    for (const { company, follower } of store.companyStores.values()) {
      await follower.rebuild((position, head) => show(`${company}: ${position} of ${head} events`));
      positions[company] = follower.floor;
    }
    return { logId: await store.identity.current(), positions };
  } finally {
    await store.close();
  }
}
