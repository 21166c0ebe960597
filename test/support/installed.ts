import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const SUFFIXES = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];

/** Whether a command is on the PATH. It is not run: starting a JVM to find out would slow every test file. */
export function isInstalled(command: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => SUFFIXES.some((suffix) => existsSync(join(folder, command + suffix))));
}
