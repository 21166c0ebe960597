import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled } from '../installed.js';
import { freePort } from '../ports.js';
import { BrokerProcess } from './broker-process.js';
import { kafkaClassPath } from './jars.js';
import { prepareSecurity, type SecureAccess } from './security.js';
import { serverProperties, type Listeners, type Settings } from './settings.js';

export interface KafkaOptions {
  port?: number;
  /** Adds a SASL_SSL listener beside the plaintext one. */
  secure?: boolean;
  /** The broker's own settings, on top of the usual ones. */
  settings?: Settings;
  /** Told when the broker ends without `kill` or `stop`. */
  onCrash?: (log: string) => void;
}

export interface KafkaBroker {
  /** The plaintext listener, as `127.0.0.1:port`. */
  readonly brokers: string;
  readonly secure?: SecureAccess;
  /** SIGKILL. The data stays. */
  kill(): Promise<void>;
  /** Starts it again, on the same ports and data. */
  start(): Promise<void>;
  /** Kills it and starts it without its data, under the same cluster id. */
  wipe(): Promise<void>;
  /** Ends it and removes its data. */
  stop(): Promise<void>;
}

export function kafkaUnavailableReason(): string | undefined {
  if (!isInstalled('java')) return 'Kafka needs Java 17 or newer, and `java` is not on the PATH.';
  if (!isInstalled('mvn')) return 'Kafka is fetched with Maven, and `mvn` is not on the PATH.';
  return undefined;
}

/** A real, single-node Apache Kafka on loopback, with its data in a temporary folder. */
export async function startKafka(
  options: KafkaOptions = {},
): Promise<KafkaBroker & { startSecondBroker(): Promise<KafkaBroker> }> {
  const clusterId = randomBytes(16).toString('base64url');
  const CONTROLLER = await freePort();
  const settings = { 'controller.quorum.voters': `1@127.0.0.1:${CONTROLLER}`, ...options.settings };
  return {
    ...(await startNode(clusterId, { ...options, settings }, { CONTROLLER })),
    startSecondBroker: () =>
      startNode(clusterId, { settings: { ...settings, 'process.roles': 'broker', 'node.id': 2 } }),
  };
}

async function startNode(
  clusterId: string,
  options: KafkaOptions,
  otherListeners: Partial<Listeners> = {},
): Promise<KafkaBroker> {
  const classPath = await kafkaClassPath();
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-kafka-'));
  const dataFolder = join(folder, 'data');
  const broker = new BrokerProcess(folder, classPath, options.onCrash);
  try {
    const security = options.secure ? await prepareSecurity(folder, await freePort()) : undefined;
    const listeners = {
      PLAINTEXT: options.port ?? (await freePort()),
      ...otherListeners,
      ...(security && { SASL_SSL: security.port }),
    };
    const properties = serverProperties(dataFolder, listeners, { ...security?.settings, ...options.settings });
    const startEmpty = async (): Promise<void> => {
      await broker.kill();
      rmSync(dataFolder, { recursive: true, force: true });
      await broker.format(clusterId, properties, security?.formatArgs);
      await broker.start();
    };
    await startEmpty();
    return {
      brokers: `127.0.0.1:${listeners.PLAINTEXT}`,
      secure: security?.access,
      kill: () => broker.kill(),
      start: () => broker.start(),
      wipe: startEmpty,
      stop: () => broker.remove(),
    };
  } catch (error) {
    await broker.remove();
    throw error;
  }
}
