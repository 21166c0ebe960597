import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import { isoNow } from './clock.js';
import type { Environment } from './environment.js';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** JSON lines on standard error. Neither a slow reader nor a full disk may stop the service, so lines may be dropped. */
export function createLogger(environment: Environment): Logger {
  // Most commands keep no log, and start sooner without the library.
  const pino = createRequire(import.meta.url)('pino') as typeof import('pino');
  const stream = pino.destination({ fd: 2, sync: false, maxLength: 16 * 1024 * 1024 }).on('error', () => undefined);
  return pino(
    {
      level: environment.choice('ROLEBOOK_LOG_LEVEL', LEVELS) ?? 'info',
      base: { pid: process.pid },
      timestamp: () => `,"time":"${isoNow()}"`,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: pino.stdSerializers.err },
    },
    stream,
  );
}
