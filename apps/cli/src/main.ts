#!/usr/bin/env node
import { Command } from 'commander';
import { createRequire } from 'node:module';
import { assertKnownVariables } from '#runtime';
import { addAccessCommands, isAboutUser } from './commands/access.js';
import { addApproveCommand } from './commands/approve.js';
import { addBundleCommands } from './commands/bundles.js';
import { addDemoCommand } from './commands/demo.js';
import { addHistoryCommands } from './commands/history.js';
import { addOperatorCommands } from './commands/operator.js';
import { addPromotionCommands } from './commands/promotion.js';
import { addReviewCommands } from './commands/review.js';
import { addServeCommand } from './commands/serve.js';
import { reportFailure } from './failure.js';
import { refuseDoubtfulValues } from './options.js';

const { version } = createRequire(import.meta.url)('../../../../package.json') as { version: string };

const program = new Command('rolebook')
  .description('Keeps roles, ships them from one company to another, and says who may do what.')
  .version(version)
  // Or a value such as `-m "-Very late"` would be read as `-V`.
  .enablePositionalOptions()
  .exitOverride(({ exitCode }) => process.exit(isAboutUser(process.argv.slice(2)) ? 1 : exitCode))
  .showHelpAfterError('Run it with --help to see the options.')
  .addHelpText(
    'after',
    `
Pipeline and access commands read ROLEBOOK_URL, and ROLEBOOK_CLIENT_ID and ROLEBOOK_CLIENT_SECRET or ROLEBOOK_TOKEN.
Beside the data folder of a running service they need none of them.

Exit codes: 0 done, 1 failed or refused, 2 differences found under --exit-code, or denied by can,
3 imported and awaiting approval.`,
  );

addServeCommand(program.commandsGroup('Service:'));
addDemoCommand(program);
addReviewCommands(program.commandsGroup('Pipeline:'));
addHistoryCommands(program);
addBundleCommands(program);
addPromotionCommands(program);
addApproveCommand(program);
addAccessCommands(program.commandsGroup('Access:'));
addOperatorCommands(program.commandsGroup('Operator:'));
program.commands.forEach(refuseDoubtfulValues);

let wantsJson = false;
program.hook('preAction', (_, command) => void (wantsJson = command.getOptionValue('json') === true));
program.hook('preAction', () => assertKnownVariables(process.env));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  await reportFailure(error as Error, wantsJson);

  // Whatever had started may hold the process open, so exit, but only once the output has drained.
  process.stderr.write('', () => process.stdout.write('', () => process.exit(1)));
}
