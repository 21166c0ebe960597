import { readStoreSettings } from '#api';
import { copyLog, openEmbeddedLog, openEventStoreLog, type CopiedCompany } from '#event-log';
import { Environment } from '#runtime';
import { assertHasLog } from './existing-log.js';

export async function copyToEventStore(url: string, show: (status: string) => void): Promise<CopiedCompany[]> {
  const { dataDir } = readStoreSettings(new Environment());
  assertHasLog(dataDir);

  const target = await openEventStoreLog(url).catch((error: Error) => {
    throw new Error(`--to ${error.message}`);
  });
  const source = await openEmbeddedLog(dataDir);
  try {
    return await copyLog(source, target, (company, position) => show(`${company}: ${position} events`));
  } finally {
    await Promise.all([source.close(), target.close()]);
  }
}
