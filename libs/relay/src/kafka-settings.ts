import { badSetting, VARIABLES, type Environment } from '#runtime';

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

export interface KafkaSettings {
  brokers: string[];
  topic: string;
  tls?: { ca?: Buffer; cert?: Buffer; key?: Buffer };
  sasl?: { mechanism: (typeof MECHANISMS)[number]; username: string; password: string };
}

export function readKafkaSettings(environment: Environment): KafkaSettings | undefined {
  const brokers = environment.list('ROLEBOOK_KAFKA_BROKERS', /^[\w.-]+:\d{1,5}$/, 'host:port,…');
  const topic = environment.text('ROLEBOOK_KAFKA_TOPIC') ?? 'rolebook.events';
  if (!/^(?!\.\.?$)[\w.-]{1,249}$/.test(topic)) {
    throw badSetting('ROLEBOOK_KAFKA_TOPIC', 'may hold only letters, digits, ".", "_" and "-"');
  }
  if (brokers?.some((broker) => Number(broker.split(':')[1]) > 65535)) {
    throw badSetting('ROLEBOOK_KAFKA_BROKERS', 'has a port above 65535');
  }
  const unused = !brokers && VARIABLES.find((name) => name.startsWith('ROLEBOOK_KAFKA_') && environment.text(name));
  if (unused) throw badSetting('ROLEBOOK_KAFKA_BROKERS', `must be set, since ${unused} is`);
  return brokers && { brokers, topic, tls: readTls(environment), sasl: readSasl(environment) };
}

function readTls(environment: Environment): KafkaSettings['tls'] {
  const ca = environment.file('ROLEBOOK_KAFKA_TLS_CA_FILE');
  const cert = environment.file('ROLEBOOK_KAFKA_TLS_CERT_FILE');
  const key = environment.file('ROLEBOOK_KAFKA_TLS_KEY_FILE');
  if (!cert !== !key) throw badSetting('ROLEBOOK_KAFKA_TLS_CERT_FILE', 'and ROLEBOOK_KAFKA_TLS_KEY_FILE go together');

  const choice = environment.choice('ROLEBOOK_KAFKA_TLS', ['true', 'false']);
  if (choice === 'false' && (ca || cert)) throw badSetting('ROLEBOOK_KAFKA_TLS', 'is false, but a TLS file is set');
  return choice === 'true' || ca || cert ? { ca, cert, key } : undefined;
}

function readSasl(environment: Environment): KafkaSettings['sasl'] {
  const mechanism = environment.choice('ROLEBOOK_KAFKA_SASL_MECHANISM', MECHANISMS);
  const username = environment.text('ROLEBOOK_KAFKA_SASL_USERNAME');
  const password = environment.text('ROLEBOOK_KAFKA_SASL_PASSWORD');
  if (mechanism && username && password) return { mechanism, username, password };
  if (!mechanism && !username && !password) return undefined;

  const missing = !mechanism ? 'MECHANISM' : !username ? 'USERNAME' : 'PASSWORD';
  throw badSetting(`ROLEBOOK_KAFKA_SASL_${missing}`, 'must be set along with the other SASL settings');
}
