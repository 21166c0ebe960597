import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RolebookClient, type ConnectionOptions } from '#client';
import { baseUrl, Environment, INSTANCE_KEY_FILE } from '#runtime';
import { reportWait } from './failure.js';
import { fetchFromOwnService } from './own-service.js';

/** `rolebook serve` leaves its address in the data folder, for the commands that are run beside it. */
export const ADDRESS_FILE = 'address';

const environment = new Environment();

const HOW_TO_LOG_IN =
  'Set ROLEBOOK_URL, ROLEBOOK_CLIENT_ID and ROLEBOOK_CLIENT_SECRET, or run this beside the data folder of a running service. ROLEBOOK_TOKEN may stand in for the id and the secret.';

const dataDir = resolve(environment.text('ROLEBOOK_DATA_DIR') ?? 'data');

function inDataFolder(file: string): string | undefined {
  try {
    return readFileSync(join(dataDir, file), 'utf8').trim();
  } catch {
    return undefined;
  }
}

/** The ready token in `<prefix>_TOKEN`, if that is the way to log in. */
function readyToken(prefix: 'ROLEBOOK' | 'ROLEBOOK_TO'): string | undefined {
  const name = `${prefix}_TOKEN` as const;
  const token = environment.text(name);
  const rival = ([`${prefix}_CLIENT_SECRET`, `${prefix}_CLIENT_ID`] as const).find((other) => environment.text(other));
  if (token && rival) throw new Error(`Both ${name} and ${rival} are set. Unset one of them.`);
  // A step that failed to get a token must not go on as the admin beside the data folder.
  if (!token && !rival && name in process.env) throw new Error(`${name} is empty. Give it a token, or unset it.`);
  return token;
}

/** A script's unset variable must not turn a command for elsewhere into the admin's, on the service beside it. */
function unlessEmpty(name: 'ROLEBOOK_URL' | 'ROLEBOOK_CLIENT_SECRET'): string | undefined {
  const text = environment.text(name);
  if (!text && name in process.env) throw new Error(`${name} is empty. Give it a value, or unset it.`);
  return text;
}

function namedLogin(): { token: string } | { clientId: string; clientSecret: string } | undefined {
  const token = readyToken('ROLEBOOK');
  if (token) return { token };
  const clientSecret = unlessEmpty('ROLEBOOK_CLIENT_SECRET');
  return clientSecret ? { clientId: environment.text('ROLEBOOK_CLIENT_ID') ?? 'admin', clientSecret } : undefined;
}

function adminLogin(): { clientId: string; clientSecret: string } | undefined {
  const clientId = environment.text('ROLEBOOK_CLIENT_ID') ?? 'admin';
  const clientSecret = environment.text('ROLEBOOK_ADMIN_SECRET') ?? inDataFolder('admin-secret');
  return clientId === 'admin' && clientSecret ? { clientId, clientSecret } : undefined;
}

/** Unless the user has named both the address and the login, only an instance of the data folder is spoken to. */
export function connection(): ConnectionOptions {
  const port = environment.text('PORT');
  const localUrl = (Number(port) ? undefined : inDataFolder(ADDRESS_FILE)) ?? `http://127.0.0.1:${port ?? 3000}`;
  const namedUrl = unlessEmpty('ROLEBOOK_URL');
  const url = baseUrl('ROLEBOOK_URL', namedUrl ?? localUrl);
  const named = namedLogin();
  if (namedUrl && named) return { url, ...named, onLongWait: reportWait };

  const [login, key] = [named ?? adminLogin(), inDataFolder(INSTANCE_KEY_FILE)];
  const isLocal = url === localUrl || /^http:\/\/(127\.[\d.]+|localhost|\[::1\])(:\d+)?$/.test(url);
  if (!login || !key || !isLocal) throw new Error(HOW_TO_LOG_IN);
  return { url, ...login, fetch: fetchFromOwnService(key, dataDir), onLongWait: reportWait };
}

/** Another installation has credentials of its own: the source's are never sent there. */
export function targetConnection(toUrl: string | undefined): ConnectionOptions {
  if (toUrl === undefined) return connection();
  const token = readyToken('ROLEBOOK_TO');
  if (token) return { url: baseUrl('--to-url', toUrl), token, onLongWait: reportWait };

  const clientSecret = environment.text('ROLEBOOK_TO_CLIENT_SECRET');
  if (!clientSecret)
    throw new Error('--to-url needs ROLEBOOK_TO_CLIENT_ID and ROLEBOOK_TO_CLIENT_SECRET, or ROLEBOOK_TO_TOKEN.');
  const clientId = environment.text('ROLEBOOK_TO_CLIENT_ID') ?? 'admin';
  return { url: baseUrl('--to-url', toUrl), clientId, clientSecret, onLongWait: reportWait };
}

export const connect = (company: string | undefined): RolebookClient =>
  new RolebookClient({ ...connection(), company });
