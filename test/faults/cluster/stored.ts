// Reads the stores directly, past the product's own code for it.
import { END, EventStoreDBClient, StreamNotFoundError } from '@eventstore/db-client';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { eventually } from '../../support/eventually.js';
import { readModelFile } from '../../support/read-model-file.js';
import type { LogEvent } from '../evidence.js';
import type { Cluster } from './cluster.js';

const LOG_FILE = 'events.sqlite';

function withFile<T>(path: string, work: (database: DatabaseSyncInstance) => T): T {
  const database = new DatabaseSync(path, { readOnly: true, timeout: 10_000 });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const logPathOf = ({ members }: Cluster): string => join(members[0].instance.dataDir, LOG_FILE);

async function readStream(url: string, stream: string): Promise<LogEvent[]> {
  const client = EventStoreDBClient.connectionString(url);
  const events: LogEvent[] = [];
  try {
    for await (const { event } of client.readStream(stream, { requiresLeader: true })) {
      const { revision, id, type, data, metadata } = event!;
      events.push({ ...metadata, sequence: Number(revision) + 1, id, type, data } as LogEvent);
    }
    return events;
  } catch (error) {
    if (error instanceof StreamNotFoundError) return [];
    throw error;
  } finally {
    await client.dispose();
  }
}

export async function readLog(cluster: Cluster, company: string): Promise<LogEvent[]> {
  const { servers } = cluster;
  if (servers) return eventually(async () => readStream((await servers.leader()).url, `rolebook-${company}`));

  const sql = 'SELECT sequence, id, type, data, metadata FROM events WHERE company = ? ORDER BY sequence';
  const rows = withFile(logPathOf(cluster), (database) => database.prepare(sql).all(company));
  return rows.map(({ data, metadata, ...row }) => ({ ...JSON.parse(metadata), ...row, data: JSON.parse(data) }));
}

/** The types of the entries that a client can still read there. */
export async function readAside({ servers }: Cluster, company: string): Promise<string[]> {
  if (!servers) return [];
  const entries = await eventually(async () => readStream((await servers.leader()).url, `rolebook_aside-${company}`));
  return entries.map(({ type }) => type);
}

/** Resolves when the node shows the start of a change of several events, or drops the subscription. */
export async function nextLongChange(url: string, company: string): Promise<void> {
  const client = EventStoreDBClient.connectionString(url);
  const subscription = client.subscribeToStream(`rolebook-${company}`, { fromRevision: END });
  await new Promise((resolve) => {
    subscription.on('error', resolve).on('data', ({ event }) => {
      if ((event!.metadata as { changeEnd: number }).changeEnd > Number(event!.revision) + 1) resolve(undefined);
    });
  });
  // The caller must be able to strike at once.
  void Promise.allSettled([subscription.unsubscribe()]).then(() => Promise.allSettled([client.dispose()]));
}

export function copyEmbeddedLog(cluster: Cluster, folder: string): void {
  withFile(logPathOf(cluster), (database) => database.prepare('VACUUM INTO ?').run(join(folder, LOG_FILE)));
}

export function readTables(dataDir: string, company: string) {
  return withFile(readModelFile(dataDir, company), (database) => {
    const all = (sql: string) => database.prepare(sql).all();
    const digestOf = (table: string) => {
      const lines = all(`SELECT * FROM "${table}"`).map((row) => JSON.stringify(row));
      return createHash('sha256').update(lines.sort().join('\n')).digest('hex');
    };
    const tables = all("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
    return {
      objects: all('SELECT state FROM objects').map(({ state }) => JSON.parse(state)),
      digests: Object.fromEntries(tables.map(({ name }) => [name, digestOf(name)])),
    };
  });
}
