import type { Admin, Broker, Cluster, Kafka } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';
import { failingTo, refusalOf, rootCause } from './kafka-refusal.js';
import { kafkajs } from './kafkajs.js';
import { topicIdAt } from './topic-id.js';

/** A broker's own default might have it compress the events in a way that kafkajs cannot read. */
const KEEP_AS_SENT = { name: 'compression.type', value: 'producer' };
const GROUP_COORDINATOR = 0;

/** What tells a topic from a later one of the same name. Retention changes none of it. */
export interface TopicMark {
  /** Brokers before Kafka 2.8 give none. */
  id?: string;
  /** The offset that each partition has reached. */
  ends: number[];
}

/** Whether the topic is another one now, or has lost its newest messages. */
export function hasLostMessages(then: TopicMark, now: TopicMark): boolean {
  if (then.id && now.id && then.id !== now.id) return true;
  return then.ends.some((end, partition) => end > (now.ends[partition] ?? 0));
}

/** The parts that kafkajs leaves out of its types. */
type ClusterInside = Cluster & {
  brokerPool: {
    metadata: { clusterId: string };
    findConnectedBroker(): Promise<
      Broker & {
        createTopics(request: Parameters<Admin['createTopics']>[0]): Promise<unknown>;
        findGroupCoordinator(request: { groupId: string; coordinatorType: number }): Promise<unknown>;
      }
    >;
  };
};

/**
 * Asks about one topic and no other. The admin client of kafkajs asks about them all, and so fails
 * whenever anyone's partition lacks a leader.
 */
export class Topic {
  private readonly cluster: ClusterInside;

  constructor(
    kafka: Kafka,
    readonly name: string,
  ) {
    this.cluster = clusterOf(kafka);
  }

  /** Creates the topic if it is missing, with the cluster's own numbers of partitions and replicas. */
  async connect(): Promise<void> {
    await this.cluster.connect().catch(failingTo('describe'));
    if (await this.exists()) return;

    await this.create().catch(failingTo('create'));
    // A new topic is unknown to the brokers for a moment.
    for (let tries = 0; tries < 50 && !(await this.exists()); tries++) await sleep(100);
  }

  get clusterId(): string {
    return this.cluster.brokerPool.metadata.clusterId;
  }

  /** Asks the partitions' leaders, so it also shows whether they are there. */
  async mark(): Promise<TopicMark> {
    const { cluster, name } = this;
    const asking = async (): Promise<TopicMark> => {
      await cluster.addTargetTopic(name);
      await cluster.refreshMetadataIfNecessary();
      const known = cluster.findTopicPartitionMetadata(name);
      const partitions = known.map(({ partitionId }) => ({ partition: partitionId }));
      const [id, [offsets]] = await Promise.all([
        cluster.findBroker({ nodeId: String(known[0]!.leader) }).then((leader) => topicIdAt(leader, name)),
        cluster.fetchTopicsOffset([{ topic: name, partitions, fromBeginning: false }]),
      ]);
      const inOrder = offsets!.partitions.toSorted((one, other) => one.partition - other.partition);
      return { id, ends: inOrder.map(({ offset }) => Number(offset)) };
    };
    return asking().catch(failingTo('describe'));
  }

  /** Throws if the group is refused. A consumer would say only that it failed to find the group's coordinator. */
  async checkGroup(groupId: string): Promise<void> {
    const broker = await this.cluster.brokerPool.findConnectedBroker();
    await broker.findGroupCoordinator({ groupId, coordinatorType: GROUP_COORDINATOR }).catch((error: unknown) => {
      const refusal = refusalOf(error, 'join');
      if (refusal) throw refusal;
    });
  }

  disconnect(): Promise<void> {
    return this.cluster.disconnect();
  }

  private exists(): Promise<boolean> {
    return this.cluster.addTargetTopic(this.name).then(
      () => true,
      (error: unknown) =>
        rootCause(error).type === 'UNKNOWN_TOPIC_OR_PARTITION' ? false : failingTo('describe')(error),
    );
  }

  private async create(): Promise<void> {
    const { cluster } = this;
    // Finding the controller takes a look at every topic. Where that fails, any broker of a KRaft cluster will do.
    const broker = await cluster
      .refreshMetadata()
      .then(() => cluster.findControllerBroker() as ReturnType<typeof cluster.brokerPool.findConnectedBroker>)
      .catch(() => cluster.brokerPool.findConnectedBroker());
    try {
      await broker.createTopics({ topics: [{ topic: this.name, configEntries: [KEEP_AS_SENT] }] });
    } catch (error) {
      if (rootCause(error).type !== 'TOPIC_ALREADY_EXISTS') throw error;
    }
  }
}

/** kafkajs hands its lower layer only to a consumer's assigner. This consumer never runs. */
function clusterOf(kafka: Kafka): ClusterInside {
  let found!: Cluster;
  kafka.consumer({
    groupId: 'unused',
    allowAutoTopicCreation: false,
    // Or someone's open transaction would hold a partition's end back.
    readUncommitted: true,
    partitionAssigners: [
      (context) => {
        found = context.cluster;
        return kafkajs().PartitionAssigners.roundRobin(context);
      },
    ],
  });
  return found as ClusterInside;
}
