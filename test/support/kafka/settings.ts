export type Settings = Record<string, string | number | boolean>;

/** Ports by listener name. */
export type Listeners = { PLAINTEXT: number; CONTROLLER?: number; SASL_SSL?: number };

// One node, with internal topics of one partition: the default fifty take seconds to create.
const SINGLE_NODE: Settings = {
  'process.roles': 'broker,controller',
  'node.id': 1,
  'controller.listener.names': 'CONTROLLER',
  'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL',
  'offsets.topic.replication.factor': 1,
  'offsets.topic.num.partitions': 1,
  'transaction.state.log.replication.factor': 1,
  'transaction.state.log.min.isr': 1,
  'transaction.state.log.num.partitions': 1,
};

const QUICK: Settings = {
  // A restarted broker is turned away until the session of the killed one has run out.
  'broker.session.timeout.ms': 1000,
  'broker.heartbeat.interval.ms': 100,
  'controller.quorum.election.timeout.ms': 100,
  'group.initial.rebalance.delay.ms': 0,
  'group.min.session.timeout.ms': 1000,
};

const SMALL: Settings = {
  'log.cleaner.dedupe.buffer.size': 2 * 1024 * 1024,
  'log.index.size.max.bytes': 1024 * 1024,
  'num.network.threads': 1,
  'num.io.threads': 2,
  'background.threads': 2,
};

export function serverProperties(dataFolder: string, listeners: Listeners, extra: Settings): string {
  const addresses = Object.entries(listeners).map(([name, port]) => `${name}://127.0.0.1:${port}`);
  const settings: Settings = {
    ...SINGLE_NODE,
    ...QUICK,
    ...SMALL,
    'log.dirs': dataFolder,
    listeners: addresses.join(','),
    'advertised.listeners': addresses.join(','),
    ...extra,
  };
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}
