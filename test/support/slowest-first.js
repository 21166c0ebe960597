// Jest starts the slowest files first only if it has timed them before. Otherwise one of them may come last, and run alone.
import Sequencer from '@jest/test-sequencer';

// Those that mostly wait take turns with those that compute, so that both cores have work.
const SLOWEST = [
  'test/kafka/relay.spec.ts',
  'test/decisions/model/model.spec.ts',
  'test/cost/heavy-requests.spec.ts',
  'test/console/browser.spec.ts',

  'test/cost/worst-catalogs.long-spec.ts',
  'test/event-log/interrupted-changes.long-spec.ts',
  'test/kafka/cluster.long-spec.ts',
  'test/faults/short-run.long-spec.ts',
  'test/cost/worst-people.long-spec.ts',
  'test/event-log/elections.long-spec.ts',
  'test/cost/worst-access.long-spec.ts',
  'test/event-log/full-size.long-spec.ts',
  'test/repository/three-companies/three-companies.long-spec.ts',
  'test/faults/three-nodes.long-spec.ts',
  'test/operations/wrong-log.long-spec.ts',
  'test/event-log/mistakes.long-spec.ts',
  'test/operations/commands.long-spec.ts',
  'test/package/install.long-spec.ts',
  'test/api/try-it-out.long-spec.ts',
  'test/events/large-feed.long-spec.ts',
  'test/repository/promotion.long-spec.ts',
  'test/compatibility/release.long-spec.ts',
  'test/console/sign-out.long-spec.ts',
  'test/decisions/model/model.long-spec.ts',
  'test/repository/model/model.long-spec.ts',
];

export default class SlowestFirst extends Sequencer {
  sort(tests) {
    const slowest = SLOWEST.flatMap((name) => tests.filter(({ path }) => path.endsWith(name)));
    return [...new Set([...slowest, ...super.sort(tests)])];
  }
}
