import { startKafka, type KafkaBroker } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { check } from './checker/check.js';
import type { LogKind } from './cluster/cluster.js';
import type { FaultKind } from './cluster/faults.js';
import { BUGS, buildWith, type Bug } from './planted-bugs.js';
import { runUnderFaults } from './run.js';

const DECKS: [LogKind, FaultKind[]][] = [
  [
    'embedded',
    ['kill during a load', 'kill Kafka', 'pause', 'delete a read model', 'both clocks jump', 'a clock behind'],
  ],
  [
    'eventstore',
    [
      'kill the writer of an unfinished change',
      'fail an append to the aside',
      'terminate',
      'cut before an append',
      'cut after an append',
      'store down',
      'a clock leaps',
    ],
  ],
];

// These limits only end a run that is stuck.
const FAULTS_MS = 180_000;
const TEST_MS = 600_000;

describeWithKafka('two instances under faults', () => {
  let kafka: KafkaBroker;
  beforeAll(async () => void (kafka = await startKafka()), TEST_MS);
  afterAll(() => kafka?.stop());

  it.each(DECKS)(
    'keep every promise on the %s log',
    async (log, deck) => {
      const plan = { log, deck, seed: 1, faults: deck.length, operations: 2000, timeLimitMs: FAULTS_MS };
      const violations = check(await runUnderFaults(plan, kafka), plan);
      expect(violations.slice(0, 20)).toEqual([]);
    },
    TEST_MS,
  );

  // These need no fault to show.
  it.each<Bug>(['cached-decisions', 'ended-assignment-counts'])(
    'are caught allowing after a revocation with the bug %s',
    async (bug) => {
      const plan = { deck: [], seed: 1, faults: 0, operations: 800, omitsLoads: true, timeLimitMs: FAULTS_MS };
      const evidence = await runUnderFaults({ ...plan, log: 'embedded', executable: buildWith(BUGS[bug]) }, kafka);
      expect(new Set(check(evidence, plan).map(([kind]) => kind))).toContain('allowed after revocation');
    },
    TEST_MS,
  );
});
