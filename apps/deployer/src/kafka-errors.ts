import { KafkaRefusal, refusalOf, rootCause, type KafkaSettings } from '#relay';

/** Changing the setting of a topic leaves its messages as they are, hence a new topic. */
const MEND_COMPRESSION =
  'The deployer reads only gzip and uncompressed messages. Give the service and the deployer a new ROLEBOOK_KAFKA_TOPIC, ' +
  'which is sent every event. If you create that topic yourself, set compression.type=producer on it';

export function startError(cause: Error, kafka: KafkaSettings, groupId: string): Error {
  if (cause instanceof KafkaRefusal) return withNames(cause, kafka, groupId);
  return new Error(`Kafka cannot be used at ${kafka.brokers.join(',')}: ${cause.message}`, { cause });
}

export function deathError(cause: Error, kafka: KafkaSettings, groupId: string): Error {
  const refusal = refusalOf(cause, 'read');
  if (refusal) return withNames(refusal, kafka, groupId);

  const { name, message } = rootCause(cause);
  const nextStep = name === 'KafkaJSNotImplemented' ? `. ${MEND_COMPRESSION}` : '';
  return new Error(`The Kafka consumer has died: ${message}${nextStep}`, { cause });
}

const withNames = (cause: KafkaRefusal, { topic }: KafkaSettings, groupId: string): Error =>
  new Error(`${cause.message}. The topic is ${topic}, and the group ${groupId}.`, { cause });
