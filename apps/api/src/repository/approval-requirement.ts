import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { requireApproval } from '#catalog';
import { BY_OPERATOR, type CompanyStore } from '#event-log';
import type { StoredCatalog } from '#read-model';

const CHECK_MS = 1000;

/**
 * Stores that a company needs approvals, so that an instance without the setting needs them too.
 * It goes on looking, since the log may be out of reach at first, or be restored to before that event.
 */
export async function keepApprovalRequired(
  store: CompanyStore<StoredCatalog>,
  logger: Logger,
  stopping: AbortSignal,
): Promise<void> {
  const { company, follower } = store;
  const isStored = (): boolean => follower.projection.read(({ counters }) => counters.needsApproval);

  let hasWarned = false;
  while (!stopping.aborted) {
    try {
      if (!isStored()) await store.execute({ ...BY_OPERATOR, decide: requireApproval, answer: () => undefined });
      hasWarned = false;
    } catch (error) {
      const cause = (error as Error).message;
      if (!hasWarned) logger.warn({ company, cause }, 'The log does not yet say that this company needs approvals');
      hasWarned = true;
    }
    await sleep(CHECK_MS, undefined, { ref: false });
  }
}
