import type { KafkaConfig, LogEntry, SASLOptions } from 'kafkajs';
import type { Logger } from 'pino';
import type { KafkaSettings } from './kafka-settings.js';
import { kafkajs } from './kafkajs.js';

export function kafkaConfig({ brokers, tls, sasl }: KafkaSettings, logger: Logger): KafkaConfig {
  return {
    clientId: 'rolebook',
    brokers,
    ssl: tls,
    sasl: sasl as SASLOptions | undefined,
    connectionTimeout: 3000,
    logLevel: kafkajs().logLevel.WARN,
    // kafkajs calls every retry an error. The failures that last are reported by those who catch them.
    logCreator: () => (entry: LogEntry) => logger.debug({ kafka: entry.log }, entry.log.message),
  };
}
