const ACTS = {
  describe: { what: 'to describe the topic', right: 'Describe on the topic' },
  create: { what: 'to create the topic', right: 'Create on the topic, or create the topic yourself' },
  write: { what: 'to write to the topic', right: 'Write on the topic' },
  read: { what: 'to read the topic', right: 'Read on the topic' },
  join: { what: 'the consumer group', right: 'Read on the group' },
};

export type KafkaAct = keyof typeof ACTS;

/** An error of kafkajs. One that a broker gave has a `type`. */
type KafkaError = Error & { type?: string; retriable?: boolean; errors?: Error[] };

/** Kafka has answered, and said no. The message names no topic, company or secret, so anyone may read it. */
export class KafkaRefusal extends Error {
  constructor(what: string, cause: Error, nextStep: string) {
    super(`Kafka refused ${what} (${cause.message}). ${nextStep}`, { cause });
  }
}

/** kafkajs wraps the broker's answer in errors of its own, such as "Topic creation errors". */
export function rootCause(error: unknown): KafkaError {
  const { cause, errors } = error as KafkaError;
  const inner = errors?.[0] ?? cause;
  return inner ? rootCause(inner) : (error as KafkaError);
}

/** The refusal that an error stands for. An outage is none. */
export function refusalOf(error: unknown, act: KafkaAct): KafkaRefusal | undefined {
  const cause = rootCause(error);
  if (isAboutTheLogin(cause)) {
    const settings = 'ROLEBOOK_KAFKA_SASL_MECHANISM, ROLEBOOK_KAFKA_SASL_USERNAME and ROLEBOOK_KAFKA_SASL_PASSWORD';
    return new KafkaRefusal('the login', cause, `Check ${settings}`);
  }
  if (!cause.type || cause.retriable) return undefined;

  const { what, right } = ACTS[cause.type === 'GROUP_AUTHORIZATION_FAILED' ? 'join' : act];
  if (cause.type.endsWith('AUTHORIZATION_FAILED'))
    return new KafkaRefusal(what, cause, `Grant the Kafka user ${right}`);
  if (cause.type === 'MESSAGE_TOO_LARGE') {
    return new KafkaRefusal(what, cause, "Raise the topic's max.message.bytes to 1 MiB");
  }
  return new KafkaRefusal(what, cause, act === 'create' ? 'Create the topic yourself' : "See the broker's log");
}

/** For `catch`: throws the refusal if there is one, and otherwise the error. */
export const failingTo =
  (act: KafkaAct) =>
  (error: unknown): never => {
    throw refusalOf(error, act) ?? error;
  };

function isAboutTheLogin({ name, type, message }: KafkaError): boolean {
  if (name !== 'KafkaJSSASLAuthenticationError') return type?.includes('SASL') ?? false;
  // kafkajs gives this name to a connection that breaks during the login too, and keeps only its message.
  return !/Connection (error|timeout)|Closed connection|Not connected|timed out/.test(message);
}
