import type { Command } from 'commander';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RolebookClient } from '#client';
import { Environment } from '#runtime';
import { demoClients } from '../demo/data.js';
import { seedDemo } from '../demo/seed.js';
import { print, untilSignalled } from '../terminal.js';

const OWN_PORT = 3000;

export function addDemoCommand(program: Command): void {
  program
    .command('demo')
    .description('serve a small example catalog from a temporary folder')
    .addHelpText('after', '\nOf the settings it reads only PORT and HOST, so it never touches your data.')
    .action(demoUntilSignalled);
}

async function demoUntilSignalled(): Promise<void> {
  const signalled = untilSignalled();
  const { startService } = await import('../service.js');

  const folder = mkdtempSync(join(tmpdir(), 'rolebook-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  // Closing the terminal would otherwise end the process without that.
  process.on('SIGHUP', () => process.exit(0));

  const secret = randomBytes(9).toString('hex');
  const clientsFile = join(folder, 'clients.json');
  writeFileSync(clientsFile, JSON.stringify(demoClients(secret)));

  const own = new Environment();
  const [port, host] = [own.integer('PORT', 0, 65535) ?? OWN_PORT, own.text('HOST') ?? '127.0.0.1'];
  const isBusy = await isInUse(port, host);
  const environment = new Environment({
    PORT: isBusy ? '0' : `${port}`,
    HOST: host,
    ROLEBOOK_DATA_DIR: folder,
    ROLEBOOK_ADMIN_SECRET: secret,
    ROLEBOOK_CLIENTS_FILE: clientsFile,
    ROLEBOOK_APPROVAL_COMPANIES: 'PROD',
    ROLEBOOK_LOG_LEVEL: 'warn',
  });
  const { server } = await startService(environment);

  const { url } = server;
  await seedDemo(
    (clientId, company) => new RolebookClient({ url, clientId, clientSecret: secret, company, bypassProxy: true }),
  );
  print([
    ...(isBusy ? [`Port ${port} is in use, so the demo has taken another.`] : []),
    ...welcome(url, secret, folder),
  ]);

  await signalled;
  await server.stop();
}

/** Any other fault is for the service to tell of. */
function isInUse(port: number, host: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer().on('error', ({ code }: NodeJS.ErrnoException) => resolve(code === 'EADDRINUSE'));
    probe.listen(port, host, () => probe.close(() => resolve(false)));
  });
}

const welcome = (url: string, secret: string, folder: string): string[] => [
  `The demo is at ${url}`,
  `Sign in as "admin", with the secret ${secret}`,
  'Nobody may approve their own change. To approve yours, sign in as "approver", with the same secret.',
  '',
  'DEV has changes to review, and commits to promote. PROD has the people, and a commit that awaits your approval.',
  '',
  'To use the command line, open another terminal in this folder, and paste this.',
  'Close that terminal afterwards, since its commands go to the demo.',
  '',
  `export ROLEBOOK_URL=${url} ROLEBOOK_CLIENT_ID=admin ROLEBOOK_CLIENT_SECRET=${secret}`,
  'npx rolebook can ann purchase-order:create --db PROD',
  'npx rolebook approve 3 --db PROD --dry-run',
  '',
  `Ctrl-C stops the demo and removes its data, which is in ${folder}`,
];
