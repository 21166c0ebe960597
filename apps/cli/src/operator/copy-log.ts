import { expectedBy, readStoreSettings } from '#api';
import { copyLog, LogIdentity, openEmbeddedLog, openEventStoreLog, readIdentity, type Copied } from '#event-log';
import { Environment } from '#runtime';
import { assertHasLog } from './existing-log.js';

export async function copyToEventStore(url: string, show: (status: string) => void): Promise<Copied> {
  const settings = readStoreSettings(new Environment());
  assertHasLog(settings.dataDir);

  const target = await openEventStoreLog(url).catch((error: Error) => {
    throw new Error(`--to ${error.message}`);
  });
  const source = await openEmbeddedLog(settings.dataDir);
  try {
    const isMoved = (await readIdentity(source)).value?.movedTo !== undefined;
    if (!isMoved) await new LogIdentity(source, expectedBy(settings)).current();
    return await copyLog(source, target, hostsOf(url), (company, position) => show(`${company}: ${position} events`));
  } finally {
    await Promise.all([source.close(), target.close()]);
  }
}

/** Without the login and the options, since it is stored and shown. */
const hostsOf = (url: string): string => url.replace(/^.*?:\/\/(.*@)?/s, '').replace(/[/?].*/s, '');
