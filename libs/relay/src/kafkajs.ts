import type KafkaJs from 'kafkajs';
import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import type { KafkaSettings } from './kafka-settings.js';

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

const require = createRequire(import.meta.url);

let loaded: typeof KafkaJs | undefined;

/** The library has 140 files, so a service without Kafka does not load it. */
export function kafkajs(): typeof KafkaJs {
  if (!loaded) restIdleQueues();
  return (loaded ??= require('kafkajs') as typeof KafkaJs);
}

export function kafkaConfig({ brokers, tls, sasl }: KafkaSettings, logger: Logger): KafkaJs.KafkaConfig {
  return {
    clientId: 'rolebook',
    brokers,
    ssl: tls,
    sasl: sasl as KafkaJs.SASLOptions | undefined,
    connectionTimeout: 3000,
    logLevel: kafkajs().logLevel.WARN,
    // kafkajs calls every retry an error. The failures that last are reported by those who catch them.
    logCreator: () => (entry: KafkaJs.LogEntry) => logger.debug({ kafka: entry.log }, entry.log.message),
  };
}

/**
 * kafkajs 2.2.4 looks at each connection's empty queue every millisecond, by a timer with a negative delay that newer
 * Nodes warn of (tulios/kafkajs#1704). A request that has to wait starts that timer itself.
 */
function restIdleQueues(): void {
  const { prototype } = require('kafkajs/src/network/requestQueue/index.js') as { prototype: RequestQueue };
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}
