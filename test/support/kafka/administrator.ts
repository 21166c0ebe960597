import kafkajs, { type Admin, type ITopicConfig } from 'kafkajs';
import { eventually } from '../eventually.js';
import type { Settings } from './settings.js';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/** A login may do only what it is allowed. The plaintext listener stays free to do anything. */
export const AUTHORIZER: Settings = {
  'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
  'super.users': 'User:ANONYMOUS',
};

/** What the people who run a cluster do to it. Each act has its own connection, so a broker may restart between two. */
export class Administrator {
  constructor(private readonly brokers: string) {}

  async createTopic(topic: string, options: Partial<ITopicConfig> = {}): Promise<void> {
    await this.act((admin) => admin.createTopics({ topics: [{ topic, ...options }], waitForLeaders: false }));
    await eventually(() => this.act((admin) => admin.fetchTopicOffsets(topic)));
  }

  deleteTopic(topic: string): Promise<void> {
    return this.act((admin) => admin.deleteTopics({ topics: [topic] }));
  }

  /** Moves the topic's start to its end, as retention does in time. */
  expireMessages(topic: string): Promise<void> {
    return this.act(async (admin) =>
      admin.deleteTopicRecords({ topic, partitions: await admin.fetchTopicOffsets(topic) }),
    );
  }

  /** A denial outweighs an allowance. */
  async rule(
    permission: 'ALLOW' | 'DENY',
    user: string,
    operation: keyof typeof AclOperationTypes,
    type: keyof typeof AclResourceTypes,
    resourceName: string,
  ): Promise<void> {
    const entry = {
      principal: `User:${user}`,
      host: '*',
      operation: AclOperationTypes[operation],
      permissionType: AclPermissionTypes[permission],
      resourceType: AclResourceTypes[type],
      resourcePatternType: ResourcePatternTypes.LITERAL,
      resourceName,
    };
    await this.act((admin) => admin.createAcls({ acl: [entry] }));
  }

  async act<T>(work: (admin: Admin) => Promise<T>): Promise<T> {
    const admin = new kafkajs.Kafka({ brokers: [this.brokers], logLevel: kafkajs.logLevel.NOTHING }).admin();
    try {
      await admin.connect();
      return await work(admin);
    } finally {
      await admin.disconnect();
    }
  }
}
