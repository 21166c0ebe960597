import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Settings } from './settings.js';

/** What a client needs for the SASL_SSL listener. The login works with PLAIN, SCRAM-SHA-256 and SCRAM-SHA-512. */
export interface SecureAccess {
  brokers: string;
  caFile: string;
  username: string;
  password: string;
}

/** What makes Rolebook use that listener. */
export const loginEnv = ({ brokers, caFile, username, password }: SecureAccess, mechanism: string) => ({
  ROLEBOOK_KAFKA_BROKERS: brokers,
  ROLEBOOK_KAFKA_TLS_CA_FILE: caFile,
  ROLEBOOK_KAFKA_SASL_MECHANISM: mechanism,
  ROLEBOOK_KAFKA_SASL_USERNAME: username,
  ROLEBOOK_KAFKA_SASL_PASSWORD: password,
});

export interface Security {
  port: number;
  access: SecureAccess;
  settings: Settings;
  /** SCRAM logins live in the cluster's metadata, so they go in when the storage is formatted. */
  formatArgs: string[];
}

const SCRAM_MECHANISMS = ['SCRAM-SHA-256', 'SCRAM-SHA-512'];
const MODULES = 'org.apache.kafka.common.security';

/** Makes a throw-away login and self-signed certificate in the folder. */
export async function prepareSecurity(folder: string, port: number): Promise<Security> {
  const username = 'rolebook';
  const password = randomBytes(16).toString('hex');
  const keyStore = join(folder, 'broker.p12');
  const caFile = join(folder, 'ca.pem');

  const keytool = (...args: string[]) =>
    promisify(execFile)('keytool', [...args, '-alias', 'broker', '-keystore', keyStore, '-storepass', password]);
  await keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=localhost', '-ext', 'SAN=ip:127.0.0.1,dns:localhost');
  await keytool('-exportcert', '-rfc', '-file', caFile);

  const login = (mechanism: string, module: string) => ({
    [`listener.name.sasl_ssl.${mechanism.toLowerCase()}.sasl.jaas.config`]: `${MODULES}.${module};`,
  });
  return {
    port,
    access: { brokers: `127.0.0.1:${port}`, caFile, username, password },
    settings: {
      'ssl.keystore.type': 'PKCS12',
      'ssl.keystore.location': keyStore,
      'ssl.keystore.password': password,
      'sasl.enabled.mechanisms': ['PLAIN', ...SCRAM_MECHANISMS].join(','),
      ...login('PLAIN', `plain.PlainLoginModule required user_${username}="${password}"`),
      ...login('SCRAM-SHA-256', 'scram.ScramLoginModule required'),
      ...login('SCRAM-SHA-512', 'scram.ScramLoginModule required'),
    },
    formatArgs: SCRAM_MECHANISMS.flatMap((name) => ['--add-scram', `${name}=[name=${username},password=${password}]`]),
  };
}
