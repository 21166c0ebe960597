import kafkajs, { type KafkaConfig, type LogEntry, type SASLOptions } from 'kafkajs';
import type { Logger } from 'pino';

export interface KafkaSettings {
  brokers: string[];
  topic: string;
  /** The certificates and the key are PEM text. */
  tls?: { ca?: string; cert?: string; key?: string };
  sasl?: { mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512'; username: string; password: string };
}

export function kafkaConfig({ brokers, tls, sasl }: KafkaSettings, logger: Logger): KafkaConfig {
  return {
    clientId: 'rolebook',
    brokers,
    ssl: tls,
    sasl: sasl as SASLOptions | undefined,
    connectionTimeout: 3000,
    logLevel: kafkajs.logLevel.WARN,
    // kafkajs calls every retry an error. The failures that last are reported by those who catch them.
    logCreator: () => (entry: LogEntry) => logger.debug({ kafka: entry.log }, entry.log.message),
  };
}
