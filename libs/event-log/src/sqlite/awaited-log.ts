import { join } from 'node:path';
import type { EventLog } from '../event-log.js';
import { LogError } from '../log-error.js';
import { asLogError } from './database.js';
import { sizeOf } from './log-file.js';
import { LOG_FILE, openEmbeddedLog } from './sqlite-log.js';

/** A file that is being copied back must not be opened halfway. */
const UNCHANGED_MS = 1000;

/** An embedded log whose file is missing. It creates none, which would be in the way, and opens the one that comes. */
export function awaitEmbeddedLog(dataDir: string): EventLog {
  let opening: Promise<EventLog> | undefined;
  let seen = { size: 0, since: 0 };

  function hasArrived(): boolean {
    const size = sizeOf(join(dataDir, LOG_FILE));
    if (size !== seen.size) seen = { size, since: performance.now() };
    return size > 0 && performance.now() - seen.since >= UNCHANGED_MS;
  }

  function opened(): Promise<EventLog> {
    if (!opening && !hasArrived()) return Promise.reject(new LogError('logMissing'));
    return (opening ??= openEmbeddedLog(dataDir).catch((error: unknown) => {
      opening = undefined;
      throw asLogError(error);
    }));
  }

  function watch(company: string, onGrowth: (head: number) => void): () => void {
    let unwatch: (() => void) | undefined;
    const retry = setInterval(() => {
      void opened().then(
        (log) => void (unwatch ??= log.watch(company, onGrowth)),
        () => undefined,
      );
    }, UNCHANGED_MS);
    return () => {
      clearInterval(retry);
      (unwatch ??= () => undefined)();
    };
  }

  return {
    append: async (...given) => (await opened()).append(...given),
    read: async (...given) => (await opened()).read(...given),
    head: async (company) => (await opened()).head(company),
    apparentHead: async (company) => (await opened()).apparentHead(company),
    watch,
    readRegister: async (name) => (await opened()).readRegister(name),
    writeRegister: async (...given) => (await opened()).writeRegister(...given),
    close: async () => (await opening?.catch(() => undefined))?.close(),
  };
}
