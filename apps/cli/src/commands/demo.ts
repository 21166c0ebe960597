import type { Command } from 'commander';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RolebookClient } from '#client';
import { Environment } from '#runtime';
import { print } from '../terminal.js';
import { untilSignalled } from '../until-signalled.js';
import { seedDemo } from './demo-catalog.js';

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
  const environment = new Environment({
    PORT: process.env.PORT,
    HOST: process.env.HOST,
    ROLEBOOK_DATA_DIR: folder,
    ROLEBOOK_ADMIN_SECRET: secret,
    ROLEBOOK_LOG_LEVEL: 'warn',
  });
  const { server } = await startService(environment);

  const clientOf = (company: string): RolebookClient =>
    new RolebookClient({ url: server.url, clientId: 'admin', clientSecret: secret, company, bypassProxy: true });
  await seedDemo(clientOf('DEV'), clientOf('PROD'));
  print([
    `The demo is at ${server.url}`,
    `Sign in as "admin", with the secret ${secret}`,
    '',
    'DEV has changes to review, and a commit that waits to be promoted to PROD.',
    `Ctrl-C stops the demo and removes its data, which is in ${folder}`,
  ]);

  await signalled;
  await server.stop();
}
