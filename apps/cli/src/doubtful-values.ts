import type { Command } from 'commander';
import { wholeNumbers } from './options.js';

/** Commander takes any word for an option's value, and keeps only the last of several. Either would drop an input. */
export function refuseDoubtfulValues(command: Command): void {
  const flags = command.options.flatMap(({ short, long }) => [short, long]);

  for (const option of command.options.filter(({ required }) => required)) {
    const isRepeatable = option.parseArg === wholeNumbers;
    const refuse = (fault: string): never => command.error(`error: option '${option.flags}' ${fault}`);
    let isGiven = false;

    command.on(`option:${option.name()}`, (value: string) => {
      // A script's unset variable leaves an empty value if it is in quotes, and else lets the next option stand as one.
      if (!value.trim()) refuse('is empty. Give a value, or leave the option out.');
      if (flags.includes(value.split('=')[0]))
        refuse(`has no value before ${value}. Give one, or leave the option out.`);
      if (isGiven && !isRepeatable) refuse('is given more than once. Give one value.');
      isGiven = true;
    });
  }
}
