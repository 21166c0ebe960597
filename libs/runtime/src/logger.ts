import { destination, pino, stdSerializers, stdTimeFunctions, type Logger } from 'pino';
import type { Environment } from './environment.js';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** JSON lines on standard error. Neither a slow reader nor a full disk may stop the service, so lines may be dropped. */
export function createLogger(environment: Environment): Logger {
  const stream = destination({ fd: 2, sync: false, maxLength: 16 * 1024 * 1024 }).on('error', () => undefined);
  return pino(
    {
      level: environment.choice('ROLEBOOK_LOG_LEVEL', LEVELS) ?? 'info',
      base: { pid: process.pid },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: stdSerializers.err },
    },
    stream,
  );
}
