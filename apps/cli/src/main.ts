#!/usr/bin/env node
import { Command } from 'commander';
import { addServeCommand } from './commands/serve.js';
import { printError } from './terminal.js';

const program = new Command('rolebook')
  .description('Keeps role templates, and moves them from an edit to a deployment.')
  .showHelpAfterError('Run it with --help to see the options.');

addServeCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  printError(`rolebook: ${(error as Error).message}`);
  process.exit(1);
}
