import { readStoreSettings, Store } from '#api';
import type { Loss } from '#event-log';
import { Environment } from '#runtime';
import { confirmRestoredLog } from './confirm-restore.js';
import { assertHasLog } from './existing-log.js';

export async function rebuildReadModels(
  wantsNewLogId: boolean,
  show: (status: string) => void,
): Promise<{ logId: string; positions: Record<string, number>; lost: Record<string, Loss> }> {
  const settings = readStoreSettings(new Environment());
  if (!settings.eventStoreUrl) assertHasLog(settings.dataDir);
  if (wantsNewLogId) await confirmRestoredLog(false);

  const store = await Store.open(settings);
  try {
    const positions: Record<string, number> = {};
    const lost: Record<string, Loss> = {};
    for (const { company, follower } of store.companyStores.values()) {
      follower.on('startedOver', (_, loss) => (lost[company] = loss));
      await follower.rebuild((position, head) => show(`${company}: ${position} of ${head} events`));
      positions[company] = follower.floor;
    }
    return { logId: await store.identity.current(), positions, lost };
  } finally {
    await store.close();
  }
}
