import type { Command } from 'commander';
import { chmod, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Environment } from '#runtime';
import { ADDRESS_FILE } from '../connection.js';
import { print, untilSignalled } from '../terminal.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the service')
    .addHelpText(
      'after',
      '\nSettings are environment variables, such as PORT and ROLEBOOK_DATA_DIR: see docs/settings.md.',
    )
    .action(serveUntilSignalled);
}

async function serveUntilSignalled(): Promise<void> {
  const signalled = untilSignalled();
  const [{ ADMIN_SECRET_FILE }, { startService }] = await Promise.all([import('#api'), import('../service.js')]);
  const { server, settings } = await startService(new Environment());

  const secretFile = settings.adminSecret ? undefined : join(settings.dataDir, ADMIN_SECRET_FILE);
  // A convenience only, so a full disk must not stop the start.
  const addressFile = join(settings.dataDir, ADDRESS_FILE);
  await writeFile(addressFile, server.url)
    .then(() => chmod(addressFile, 0o600))
    .catch(() => undefined);
  print(welcome(server.url, secretFile));

  await signalled;
  await server.stop();
  // A client of Kafka or EventStoreDB that is still retrying would keep the process alive.
  process.exit(0);
}

/** The command reads the secret from where it is kept, so that it never reaches the terminal or a log. */
function welcome(url: string, secretFile: string | undefined): string[] {
  const secret = secretFile
    ? `'client_secret@${secretFile.replaceAll("'", "'\\''")}'`
    : '"client_secret=$ROLEBOOK_ADMIN_SECRET"';
  return [
    `Rolebook is listening on ${url}`,
    `Sign in there as "admin", with the secret in ${secretFile ?? 'ROLEBOOK_ADMIN_SECRET'}. The API is described at ${url}/docs`,
    '',
    'To create a role template, paste this into another terminal:',
    '',
    `curl -i ${url}/system/role-templates -d '{"roleTemplate":{"name":"Warehouse manager"}}' ` +
      `-H "Authorization: Bearer $(curl -s ${url}/oauth2/access_token -d grant_type=client_credentials ` +
      `-d client_id=admin --data-urlencode ${secret} | cut -d'"' -f4)"`,
    '',
  ];
}
