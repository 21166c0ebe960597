import type KafkaJs from 'kafkajs';
import { createRequire } from 'node:module';

/** The library has 140 files, so a service without Kafka does not load it. */
export const kafkajs = (): typeof KafkaJs => createRequire(import.meta.url)('kafkajs') as typeof KafkaJs;
