import { randomUUID } from 'node:crypto';
import type { Servers } from '../../support/eventstore/servers.js';
import { startStandIn, type StandIn } from '../../support/eventstore/stand-in.js';
import { startEventStore } from '../../support/eventstore/start.js';
import type { KafkaBroker } from '../../support/kafka/broker.js';
import { freePort } from '../../support/ports.js';
import { temporaryFolder, type Env } from '../../support/processes.js';
import { BULK, TARGET, WORKED_IN } from '../history.js';
import { Member } from './member.js';

/** `eventstore` is one node of the stand-in, whose single calls can be made to fail. `three-nodes` may be real. */
export const LOGS = ['embedded', 'eventstore', 'three-nodes'] as const;
export const COMPANIES = [...WORKED_IN, TARGET, BULK];

export type LogKind = (typeof LOGS)[number];

/** Two instances, their log and their topic. */
export class Cluster {
  readonly members: Member[] = [];
  readonly topic = `faults-${randomUUID()}`;
  servers: Servers | undefined;
  standIn: StandIn | undefined;

  constructor(
    readonly log: LogKind,
    readonly kafka: KafkaBroker,
    readonly executable: string,
  ) {}

  async start(): Promise<void> {
    if (this.log === 'eventstore') this.servers = this.standIn = await startStandIn();
    if (this.log === 'three-nodes') this.servers = await startEventStore(3);
    const shared: Env = {
      ROLEBOOK_DATA_DIR: this.servers ? undefined : temporaryFolder(),
      ROLEBOOK_KAFKA_BROKERS: this.kafka.brokers,
      ROLEBOOK_KAFKA_TOPIC: this.topic,
    };
    for (const port of [await freePort(), await freePort()]) {
      this.members.push(this.newMember({ ...shared, PORT: String(port) }));
    }
    await this.startMembers();
    for (const { instance } of this.members) await instance.untilReady();
  }

  newMember(env: Env): Member {
    const settings = { ROLEBOOK_COMPANIES: COMPANIES.join(), ROLEBOOK_EVENTSTORE_URL: this.servers?.url, ...env };
    // Clients keep their first token to the end, also while a clock has leapt.
    return new Member({ ROLEBOOK_TOKEN_SECONDS: '2000000', ...settings }, this.executable);
  }

  async startMembers(): Promise<void> {
    await Promise.all(this.members.map((member) => member.start()));
  }

  async relayHolder(): Promise<Member | undefined> {
    const answers = await Promise.all(this.members.map((member) => member.isRelaying()));
    return this.members[answers.indexOf(true)];
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.filter(({ instance }) => instance.process).map((member) => member.end('SIGKILL')));
    await this.servers?.stop();
  }
}
