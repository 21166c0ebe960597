import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RolebookClient, type ConnectionOptions } from '#client';
import { baseUrl, Environment, INSTANCE_KEY_FILE } from '#runtime';
import { reportWait } from './failure.js';
import { fetchFromOwnService } from './own-service.js';

/** `rolebook serve` leaves its address in the data folder, for the commands that are run beside it. */
export const ADDRESS_FILE = 'address';

/** Of the variables that hold a login: to the service, or to the target that `--to-url` names. */
type Prefix = 'ROLEBOOK' | 'ROLEBOOK_TO';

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

/** A script's unset variable must not turn a command for elsewhere into the admin's, on the service beside it. */
function unlessEmpty(name: 'ROLEBOOK_URL' | `${Prefix}_${'TOKEN' | 'CLIENT_SECRET'}`): string | undefined {
  const text = environment.text(name);
  if (!text && name in process.env) throw new Error(`${name} is empty. Give it a value, or unset it.`);
  return text;
}

function namedLogin(prefix: Prefix): { token: string } | { clientId: string; clientSecret: string } | undefined {
  const tokenName = `${prefix}_TOKEN` as const;
  const [idName, secretName] = [`${prefix}_CLIENT_ID`, `${prefix}_CLIENT_SECRET`] as const;
  const rival = [secretName, idName].find((name) => environment.text(name));
  const token = rival ? environment.text(tokenName) : unlessEmpty(tokenName);
  if (token && rival) throw new Error(`Both ${tokenName} and ${rival} are set. Unset one of them.`);
  if (token) return { token };

  const clientSecret = unlessEmpty(secretName);
  return clientSecret ? { clientId: environment.text(idName) ?? 'admin', clientSecret } : undefined;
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
  const named = namedLogin('ROLEBOOK');
  if (namedUrl && named) return { url, ...named, onLongWait: reportWait };

  const [login, key] = [named ?? adminLogin(), inDataFolder(INSTANCE_KEY_FILE)];
  const isLocal = url === localUrl || /^http:\/\/(127\.[\d.]+|localhost|\[::1\])(:\d+)?$/.test(url);
  if (!login || !key || !isLocal) throw new Error(HOW_TO_LOG_IN);
  return { url, ...login, fetch: fetchFromOwnService(key, dataDir), onLongWait: reportWait };
}

/** Another installation has credentials of its own: the source's are never sent there. */
export function targetConnection(toUrl: string | undefined): ConnectionOptions {
  if (toUrl === undefined) return connection();
  const login = namedLogin('ROLEBOOK_TO');
  if (login) return { url: baseUrl('--to-url', toUrl), ...login, onLongWait: reportWait };
  throw new Error('--to-url needs ROLEBOOK_TO_CLIENT_ID and ROLEBOOK_TO_CLIENT_SECRET, or ROLEBOOK_TO_TOKEN.');
}

export const connect = (company: string | undefined): RolebookClient =>
  new RolebookClient({ ...connection(), company });
