import { randomUUID } from 'node:crypto';
import { LogIdentity, openEmbeddedLog } from '#event-log';
import { temporaryFolder } from './processes.js';

/** A data folder whose log has events that no request could have made. Each is a change of its own. */
export async function folderWithEvents(byCompany: Record<string, { type: string; data: object }[]>) {
  const folder = temporaryFolder();
  const log = await openEmbeddedLog(folder);
  const stamp = { time: new Date().toISOString(), userId: 1, logId: await new LogIdentity(log).current() };
  for (const [company, events] of Object.entries(byCompany)) {
    for (const [index, event] of events.entries()) {
      const place = { id: randomUUID(), sequence: index + 1, changeEnd: index + 1, schemaVersion: 2 };
      await log.append(company, [{ ...event, ...stamp, ...place } as never]);
    }
  }
  await log.close();
  return folder;
}
