import { KIND_OF_SERVER } from '../support/eventstore/start.js';
import { startKafka, type KafkaBroker } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { check } from './checker/check.js';
import { runUnderFaults, type Plan } from './run.js';

// These limits only end a run that is stuck.
const FAULTS_MS = 180_000;
const TEST_MS = 600_000;

describeWithKafka(`two instances on three nodes of EventStoreDB (${KIND_OF_SERVER})`, () => {
  let kafka: KafkaBroker;
  beforeAll(async () => void (kafka = await startKafka()), TEST_MS);
  afterAll(() => kafka?.stop());

  it(
    'keep every promise through elections and a lost quorum',
    async () => {
      const deck: Plan['deck'] = [
        'kill the leader as a load is decided',
        'hang the leader past an election',
        'kill both followers',
        'pause',
        'both clocks jump',
      ];
      const plan: Plan = {
        log: 'three-nodes',
        deck,
        seed: 1,
        faults: deck.length,
        operations: 2000,
        timeLimitMs: FAULTS_MS,
      };
      expect(check(await runUnderFaults(plan, kafka), plan).slice(0, 20)).toEqual([]);
    },
    TEST_MS,
  );
});
