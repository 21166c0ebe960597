import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RolebookClient, type ClientOptions } from '#client';
import { baseUrl, Environment } from '#runtime';
import { reportWait } from './failure.js';

/** `rolebook serve` leaves its address in the data folder, for the commands that are run beside it. */
export const ADDRESS_FILE = 'address';

const environment = new Environment();

function inDataFolder(file: string): string | undefined {
  try {
    return readFileSync(join(environment.text('ROLEBOOK_DATA_DIR') ?? 'data', file), 'utf8').trim();
  } catch {
    return undefined;
  }
}

export function connection(): ClientOptions {
  const port = environment.text('PORT');
  const localUrl = (Number(port) ? undefined : inDataFolder(ADDRESS_FILE)) ?? `http://127.0.0.1:${port ?? 3000}`;
  const namedUrl = environment.text('ROLEBOOK_URL');
  const url = baseUrl('ROLEBOOK_URL', namedUrl ?? localUrl);
  const clientId = environment.text('ROLEBOOK_CLIENT_ID') ?? 'admin';

  // This machine's admin secret is never sent to another.
  const isLocal = url === localUrl || /^(127\.[\d.]+|localhost|\[::1\])$/.test(new URL(url).hostname);
  const adminSecret =
    isLocal && clientId === 'admin' && (environment.text('ROLEBOOK_ADMIN_SECRET') ?? inDataFolder('admin-secret'));
  const namedSecret = environment.text('ROLEBOOK_CLIENT_SECRET');
  const clientSecret = namedSecret ?? adminSecret;
  if (!clientSecret) {
    throw new Error(
      'Set ROLEBOOK_URL, ROLEBOOK_CLIENT_ID and ROLEBOOK_CLIENT_SECRET, or run this beside the data folder.',
    );
  }
  // A proxy is another machine too, and cannot reach the service beside the data folder.
  return { url, clientId, clientSecret, bypassProxy: !namedUrl || !namedSecret, onLongWait: reportWait };
}

/** Another installation has credentials of its own: the source's are never sent there. */
export function targetConnection(toUrl: string | undefined): ClientOptions {
  if (toUrl === undefined) return connection();
  const clientSecret = environment.text('ROLEBOOK_TO_CLIENT_SECRET');
  if (!clientSecret) throw new Error('--to-url needs ROLEBOOK_TO_CLIENT_ID and ROLEBOOK_TO_CLIENT_SECRET.');
  const clientId = environment.text('ROLEBOOK_TO_CLIENT_ID') ?? 'admin';
  return { url: baseUrl('--to-url', toUrl), clientId, clientSecret, onLongWait: reportWait };
}

export const connect = (company: string | undefined): RolebookClient =>
  new RolebookClient({ ...connection(), company });
