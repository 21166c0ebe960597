import { ErrorId, RolebookError } from './rolebook-error.js';

export interface RetryOptions {
  /**
   * How often a request is repeated after a passing failure, such as a 503 or a lost connection.
   * Default: 4, and beyond that for up to two minutes while the answer is "busy, try again".
   */
  retries?: number;
  /** Called once for a request that is to wait longer than a moment. */
  onLongWait?: (cause: RolebookError) => void;
}

const DEFAULT_RETRIES = 4;
const MAX_BACKOFF_MS = 5000;
const PATIENCE_MS = 120_000;

/**
 * Too many bodies or large requests, a rebuild, a long queue, catching up. Every other 503 has a Retry-After too, but may
 * last until someone acts.
 */
const BUSY: (number | undefined)[] = [900014, 900093, 900094, 900206, 900211];

/** `attempt` must be safe to repeat. */
export async function withRetries<T>({ retries, onLongWait }: RetryOptions, attempt: () => Promise<T>): Promise<T> {
  let unknownOutcome: RolebookError | undefined;
  let deadline: number | undefined;
  for (let repeats = 0; ; repeats++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof RolebookError) || !error.isTransient) throw error;
      // A later "nothing was written" speaks of its own attempt only.
      if (leavesOutcomeUnknown(error)) unknownOutcome = error;

      const { retryAfterMs = 0 } = error;
      deadline ??= Date.now() + PATIENCE_MS;
      const isPatient = retries === undefined && isBusy(error) && Date.now() + retryAfterMs < deadline;
      if (retryAfterMs > PATIENCE_MS) error.message += ` It asks for a wait of ${Math.ceil(retryAfterMs / 1000)} s.`;
      if (retryAfterMs > PATIENCE_MS || (repeats >= (retries ?? DEFAULT_RETRIES) && !isPatient)) {
        throw unknownOutcome ?? error;
      }

      if (repeats >= DEFAULT_RETRIES || retryAfterMs > MAX_BACKOFF_MS) {
        onLongWait?.(error);
        onLongWait = undefined;
      }
      const backoff = Math.min(MAX_BACKOFF_MS, 250 * 2 ** repeats) * (1 + Math.random() / 2);
      await new Promise((resolve) => setTimeout(resolve, Math.max(backoff, retryAfterMs)));
    }
  }
}

const leavesOutcomeUnknown = ({ body, status, errorMessageId }: RolebookError): boolean =>
  body ? errorMessageId === ErrorId.OutcomeUnknown : status !== 429;

const isBusy = ({ body, retryAfterMs, errorMessageId }: RolebookError): boolean =>
  body ? BUSY.includes(errorMessageId) : retryAfterMs !== undefined;
