import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/**
 * Loads ES modules, and all that they import, ahead of their `import()`. That would take four trips through the thread
 * pool for each of a thousand files, where `require` just reads them. None of them may `await` at its top level, or be
 * in the middle of an `import()`.
 */
export function preload(...urls: string[]): void {
  // Node 22 can do this only from 22.12.
  if (!process.features.require_module) return;
  for (const url of urls) createRequire(import.meta.url)(fileURLToPath(url));
}
