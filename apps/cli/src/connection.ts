import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RolebookClient, type ConnectionOptions } from '#client';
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

/** The ready token in `<prefix>_TOKEN`, if that is the way to log in. */
function readyToken(prefix: 'ROLEBOOK' | 'ROLEBOOK_TO'): string | undefined {
  const name = `${prefix}_TOKEN`;
  const token = environment.text(name);
  const rival = [`${prefix}_CLIENT_SECRET`, `${prefix}_CLIENT_ID`].find((other) => environment.text(other));
  if (token && rival) throw new Error(`Both ${name} and ${rival} are set. Unset one of them.`);
  // A step that failed to get a token must not go on as the admin beside the data folder.
  if (!token && !rival && name in process.env) throw new Error(`${name} is empty. Give it a token, or unset it.`);
  return token;
}

export function connection(): ConnectionOptions {
  const port = environment.text('PORT');
  const localUrl = (Number(port) ? undefined : inDataFolder(ADDRESS_FILE)) ?? `http://127.0.0.1:${port ?? 3000}`;
  const namedUrl = environment.text('ROLEBOOK_URL');
  const url = baseUrl('ROLEBOOK_URL', namedUrl ?? localUrl);
  const token = readyToken('ROLEBOOK');
  if (token) return { url, token, bypassProxy: !namedUrl, onLongWait: reportWait };

  const clientId = environment.text('ROLEBOOK_CLIENT_ID') ?? 'admin';
  // This machine's admin secret is never sent to another.
  const isLocal = url === localUrl || /^(127\.[\d.]+|localhost|\[::1\])$/.test(new URL(url).hostname);
  const adminSecret =
    isLocal && clientId === 'admin' && (environment.text('ROLEBOOK_ADMIN_SECRET') ?? inDataFolder('admin-secret'));
  const namedSecret = environment.text('ROLEBOOK_CLIENT_SECRET');
  const clientSecret = namedSecret ?? adminSecret;
  if (!clientSecret) {
    throw new Error(
      'Set ROLEBOOK_URL, ROLEBOOK_CLIENT_ID and ROLEBOOK_CLIENT_SECRET, or run this beside the data folder. ROLEBOOK_TOKEN may stand in for the id and the secret.',
    );
  }
  // A proxy is another machine too, and cannot reach the service beside the data folder.
  return { url, clientId, clientSecret, bypassProxy: !namedUrl || !namedSecret, onLongWait: reportWait };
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
