import { chmodSync, closeSync, existsSync, openSync, statSync } from 'node:fs';

/** Takes away what others than the owner may do with a file or folder, if it exists. */
export function makePrivate(path: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0;
  try {
    if (mode & 0o077) chmodSync(path, mode & 0o700);
  } catch (error) {
    // Only the owner may, and some file systems have no modes.
    process.emitWarning(`Others may be able to read ${path}: ${(error as Error).message}`);
  }
}

/** Whatever is then written to it was never readable by others, whichever folder it is in. */
export function ensurePrivateFile(path: string): void {
  if (existsSync(path)) makePrivate(path);
  else closeSync(openSync(path, 'a', 0o600));
}
