import { ApiError, type Readiness } from '#contract';
import { LogError, type CompanyStore } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { Relay } from '#relay';
import { withTimeout } from '#runtime';
import type { Store } from '../store.js';

const CHECK_MS = 1500;

/** Asks the log now, rather than report what was last seen. The route is open, so it names no company. */
export async function readiness(store: Store, relay: Relay | undefined, isStopping: boolean): Promise<Readiness> {
  const checks = await Promise.all([...store.companyStores.values()].map(check));
  const isLogUp = checks.every(({ isLogUp }) => isLogUp);
  const isCurrent = checks.every(({ isCurrent }) => isCurrent);
  const problems = checks.flatMap(({ failures }) => failures.map(describe));
  if (relay?.problem) problems.push(relay.problem);

  return {
    status: isStopping ? 'stopping' : isLogUp && isCurrent ? 'ready' : 'not ready',
    log: isLogUp ? 'up' : 'down',
    readModel: isCurrent ? 'current' : 'behind',
    kafka: !relay ? 'off' : relay.isKafkaUp ? 'up' : 'down',
    relay: relay?.state ?? 'off',
    problems: [...new Set(problems)],
  };
}

async function check(
  store: CompanyStore<StoredCatalog>,
): Promise<{ isLogUp: boolean; isCurrent: boolean; failures: Error[] }> {
  const { log, company, follower, writer } = store;
  const succeeds = (work: Promise<unknown>): Promise<boolean> =>
    withTimeout(work, CHECK_MS).then(
      () => true,
      () => false,
    );
  const [isLogUp, isCurrent] = await Promise.all([succeeds(log.head(company)), succeeds(follower.catchUp())]);

  // Of a writer's failures, only a full disk outlasts the log's return unseen.
  const isDiskFull = writer.failure instanceof LogError && writer.failure.code === 'diskFull';
  return { isLogUp, isCurrent, failures: [follower.failure, isDiskFull && writer.failure].filter((error) => !!error) };
}

const describe = (error: Error): string =>
  ApiError.from(error)?.outsideHttp ?? 'The read model has failed. See the logs';
