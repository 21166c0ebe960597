import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import { z } from 'zod';
import { ApprovalAwaited, ErrorId, promote, RolebookClient, RolebookError, SourceNotDeployed } from '#client';
import type { ConnectionOptions, ErrorBody } from '#client';

const MAX_PAUSE_MS = 5000;
const MAX_ASKED_PAUSE_MS = 120_000;
/** Asking for an approval is promoting again, so a large commit is asked about less often. */
const PAUSE_PER_MS_OF_WORK = 10;

const ANY_EVENT = z.object({ type: z.string(), source: z.string() });

const COMMIT_RECORDED = z.object({
  logid: z.string(),
  changeend: z.string().regex(/^\d{1,20}$/),
  data: z.object({ commitId: z.int().min(1) }),
});

type CommitRecorded = z.infer<typeof COMMIT_RECORDED>;

export interface Route {
  from: ConnectionOptions & { company: string };
  to: ConnectionOptions & { company: string };
}

/** Promotes each commit that it hears of. It keeps no state: the target knows what it has been given. */
export class Promoter {
  private awaited: { commitId: number; company: string; awaitedCommitId: number } | undefined;

  constructor(
    private readonly route: Route,
    private readonly logger: Logger,
    private readonly stopping: AbortSignal,
  ) {}

  /** Resolves once the message is dealt with for good, and rejects only to leave it for the next start. */
  async handle(message: unknown, offset: string): Promise<void> {
    const event = ANY_EVENT.safeParse(message).data;
    const isOurs =
      event?.type === 'CommitRecorded' && event.source === `/rolebook/${this.route.from.company.toUpperCase()}`;
    if (event && !isOurs) return;

    const commit = event && COMMIT_RECORDED.safeParse(message).data;
    if (!commit) return this.logger.error({ offset }, 'Skipped an unreadable message');

    for (let attempt = 0; !(await this.isSettled(commit)); attempt++) {
      await this.pause(Math.min(MAX_PAUSE_MS, 500 * 2 ** attempt));
    }
  }

  private async isSettled(event: CommitRecorded): Promise<boolean> {
    const { commitId } = event.data;
    try {
      return await this.promote(event);
    } catch (error) {
      if (this.stopping.aborted) throw error;
      if (error instanceof RolebookError && isAboutTheCommit(error)) {
        this.reportRefusal(commitId, error);
        return true;
      }
      this.logger.warn({ commitId, cause: (error as Error).message }, 'Waiting for the API');
      await this.pause((error as RolebookError).retryAfterMs ?? 0);
      return false;
    }
  }

  /** Gives false while the commit awaits an approval. */
  private async promote({ logid, changeend, data: { commitId } }: CommitRecorded): Promise<boolean> {
    const began = performance.now();
    const source = new RolebookClient({ ...this.route.from, minPosition: Number(changeend), retries: 0 });
    const target = new RolebookClient({ ...this.route.to, retries: 0 });

    // A commit of another log id may have the number of one of ours, which must not be shipped in its place.
    const [newest] = (await source.objectCommits({ orderBy: 'CommitId desc', limit: 1 })).items;
    if (newest?.logId !== logid) {
      this.logger.warn({ commitId, logid }, 'Skipped a commit of another log');
      return true;
    }

    try {
      if (this.awaited?.commitId === commitId) await this.assertApproved(source, target, commitId);
      const { objectChanges, unmanaged } = await promote(source, target, { commitId });
      this.logger.info({ commitId, changes: objectChanges.length, unmanaged: unmanaged.length }, 'Promoted');
      return true;
    } catch (error) {
      if (!(error instanceof ApprovalAwaited)) throw error;
      // The newer one's own message comes next, and it brings all that this one has.
      if (newest.commitId > commitId) {
        this.logger.info({ commitId, newerCommitId: newest.commitId }, 'Replaced by a newer commit');
        return true;
      }
      this.reportWait(commitId, error);
      await this.pause(PAUSE_PER_MS_OF_WORK * (performance.now() - began));
      return false;
    }
  }

  /** By a dry run, since each real one would leave its idempotency key in the target's log. */
  private async assertApproved(source: RolebookClient, target: RolebookClient, commitId: number): Promise<void> {
    const preview = await promote(source, target, { commitId, dryRun: true });
    if (preview.sourceAwaitsApproval) throw new ApprovalAwaited(commitId);
    const isImported = this.awaited!.company === this.route.to.company && preview.conflicts.length === 0;
    if (isImported && preview.awaitedCommitId === this.awaited!.awaitedCommitId) {
      throw new ApprovalAwaited(preview.awaitedCommitId, preview);
    }
  }

  private reportWait(commitId: number, { commitId: awaitedCommitId, promotion }: ApprovalAwaited): void {
    const wait = { commitId, company: this.route[promotion ? 'to' : 'from'].company, awaitedCommitId };
    if (!isDeepStrictEqual(wait, this.awaited)) this.logger.info(wait, 'Waiting for approval');
    this.awaited = wait;
  }

  private pause(ms: number): Promise<void> {
    return sleep(Math.min(MAX_ASKED_PAUSE_MS, ms), undefined, { signal: this.stopping });
  }

  private reportRefusal(commitId: number, error: RolebookError): void {
    const causes = error.body?.innerErrors ?? [];
    if (causes.some(isOlderAsAWhole)) {
      return this.logger.info({ commitId }, 'Skipped a commit older than the one in the target');
    }
    const conflicts = causes.map((cause) => cause.message);
    const outcome = error instanceof SourceNotDeployed ? 'Promoted' : 'Still pending';
    this.logger.error({ commitId, conflicts }, `${outcome}: ${error.message}`);
  }
}

/** One older entry has the same id, with a third parameter. It holds back the rest of a new commit, so it is an error. */
const isOlderAsAWhole = ({ errorMessage, parameters }: ErrorBody): boolean =>
  errorMessage.errorMessageId === ErrorId.BundleOlder && parameters.length === 2;

/** Anything else, a wrong secret or company included, would meet every commit alike, so skipping would lose them all. */
function isAboutTheCommit({ status, errorMessageId }: RolebookError): boolean {
  const ids: (number | undefined)[] = [
    ErrorId.CommitNotFound,
    ErrorId.NeedsMoreMemory,
    ErrorId.TakesTooLong,
    ErrorId.PositionBeyondLog,
  ];
  return status === 409 || status === 413 || ids.includes(errorMessageId);
}
