import { ApiError, type Readiness } from '#contract';
import { isRefusalByLog, isSpoiledStream, LogError, withoutCompany, type CompanyStore } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { Relay } from '#relay';
import { withTimeout } from '#runtime';
import type { Store } from '../store.js';

const CHECK_MS = 1500;

interface Check {
  isLogUp: boolean;
  isCurrent: boolean;
  hasForeignEvent: boolean;
  problems: string[];
}

/** Asks the log now, rather than report what was last seen. The route is open, so it names no company. */
export async function readiness(store: Store, relay: Relay | undefined, isStopping: boolean): Promise<Readiness> {
  const checks = await Promise.all([...store.companyStores.values()].map(check));
  const isLogUp = checks.every(({ isLogUp }) => isLogUp);
  // Every instance meets another program's event alike. If none were ready, it would stop the other companies too.
  const counting = checks.filter(({ hasForeignEvent }) => !hasForeignEvent);
  const canServe = counting.length > 0 && counting.every(({ isCurrent }) => isCurrent);
  const problems = [...checks.flatMap(({ problems }) => problems), ...(store.log.denials?.all ?? []).map(describe)];
  if (relay?.problem) problems.push(relay.problem);

  return {
    status: isStopping ? 'stopping' : isLogUp && canServe ? 'ready' : 'not ready',
    log: isLogUp ? 'up' : 'down',
    readModel: checks.every(({ isCurrent }) => isCurrent) ? 'current' : 'behind',
    kafka: !relay ? 'off' : relay.isKafkaUp ? 'up' : 'down',
    relay: relay?.state ?? 'off',
    problems: [...new Set(problems)],
  };
}

async function check(store: CompanyStore<StoredCatalog>): Promise<Check> {
  const { log, company, follower, writer } = store;
  const failureOf = (work: Promise<unknown>): Promise<unknown> =>
    withTimeout(work, CHECK_MS).then(
      () => undefined,
      (error: unknown) => error,
    );
  // Anyone may call this route, so it must cause no append. A failing follower's retries may, and come by themselves.
  const [ofLog, ofFollower] = await Promise.all([
    failureOf(log.apparentHead(company)),
    follower.failure ?? failureOf(follower.catchUp()),
  ]);

  // Of a writer's failures, only these outlast the log's return unseen.
  const isLasting = writer.failure instanceof LogError && ['diskFull', 'logWriteDenied'].includes(writer.failure.code);
  const failures = [isRefusalByLog(ofLog) && ofLog, follower.failure, isLasting && writer.failure];
  return {
    isLogUp: !ofLog || isRefusalByLog(ofLog),
    isCurrent: !ofFollower && !isSpoiledStream(ofLog),
    hasForeignEvent: [ofLog, ofFollower].some((error) => error instanceof LogError && error.code === 'foreignEvent'),
    problems: failures.filter((error) => !!error).map(describe),
  };
}

const describe = (error: Error): string =>
  ApiError.from(withoutCompany(error))?.outsideHttp ?? 'The read model has failed. See the logs';
