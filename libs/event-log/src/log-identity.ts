import { EventEmitter } from 'node:events';
import { SharedRuns } from '#runtime';
import type { CompanyCheckpoint } from './checkpoint.js';
import type { EventLog, Register } from './event-log.js';
import { assertNotMoved, readIdentity, writeIdentity, type Identity } from './identity-register.js';
import type { Installation } from './installation.js';
import { isWrongLog, LogError } from './log-error.js';
import { lostEventsError, lostEventsOf } from './lost-events.js';
import { firstIdentity, recordRestore } from './restore.js';

/** What a data folder knows of its log. */
export interface Expected {
  companies: string[];
  /** How far its read models have come. */
  checkpoints(): Promise<CompanyCheckpoint[]>;
  /** Set where the log is a server that others may have been pointed at too. */
  installation?: Installation;
}

const NOTHING: Expected = { companies: [], checkpoints: () => Promise.resolve([]) };

/**
 * The random id that new events are stamped with. Within one id, a company's sequence is never used twice.
 * It is given only for the expected log, so whoever answers for the log, or writes to it, asks for the id first.
 */
export class LogIdentity extends EventEmitter<{ refused: [] }> {
  /** Why this is not the expected log, while it is not. */
  refusal: LogError | undefined;
  private logId: string | undefined;
  /** The id under which the log was last found to have all that is expected. */
  private checkedId: string | undefined;
  private readonly reported = new Map<string, CompanyCheckpoint>();
  /** Left for the next refresh, since one that is under way began too early to count. */
  private readonly rechecks: (CompanyCheckpoint | undefined)[] = [];
  private readonly refreshes = new SharedRuns((): Promise<string> =>
    this.establish().then(
      (logId) => (this.logId = logId),
      (error: unknown) => this.fail(error),
    ),
  );

  constructor(
    private readonly log: EventLog,
    private readonly expected = NOTHING,
  ) {
    super();
    this.setMaxListeners(0);
  }

  async current(): Promise<string> {
    return this.logId ?? this.refresh();
  }

  forget(): void {
    this.logId = undefined;
  }

  refresh(): Promise<string> {
    return this.refreshes.next();
  }

  /** Also looks for the expected events again, and for that of a reader which has just failed to find its own. */
  recheck(notFound?: CompanyCheckpoint): Promise<string> {
    this.rechecks.push(notFound);
    return this.refresh();
  }

  private async establish(): Promise<string> {
    const { log } = this;
    for (const notFound of this.rechecks.splice(0)) {
      if (notFound) this.reported.set(notFound.company, notFound);
      this.checkedId = undefined;
    }
    for (;;) {
      const { value, revision } = await readIdentity(log);
      if (value?.isBeingCopied) throw new LogError('copyUnfinished');
      assertNotMoved(value);
      if (!value || value.missing || value.logId !== this.checkedId) await this.check({ value, revision });
      if (value && !value.missing && !value.restore) return value.logId;

      if (value?.restore) await recordRestore(log, value.logId, value.restore);
      const settled = value && { logId: value.logId, givenUp: value.givenUp };
      await writeIdentity(log, revision, settled ?? (await firstIdentity(log, this.expected.companies)));
    }
  }

  private async check({ value, revision }: Register<Identity>): Promise<void> {
    const { log, expected } = this;
    // First, since the advice on lost events would have one installation confirm a restore of another's log.
    await expected.installation?.assertNotAnothers(log);
    const checkpoints = [...(await expected.checkpoints()), ...this.reported.values()];
    const lost = await lostEventsOf(log, value, checkpoints);
    if (lost.length === 0) {
      await expected.installation?.claim(log);
      this.reported.clear();
      [this.checkedId, this.refusal] = [value?.logId, undefined];
      return;
    }
    // An instance that may only read stops all the same.
    if (!value?.missing) await this.warnOthers(lost[0]!, { value, revision }).catch(() => undefined);
    throw lostEventsError(lost);
  }

  /** Not in a log with another id, or a backup: an instance with a wrong address must not stop another installation. */
  private async warnOthers({ company, checkpoint }: CompanyCheckpoint, register: Register<Identity>): Promise<void> {
    const identity = register.value ?? (await firstIdentity(this.log, []));
    const isOurs = register.value ? identity.logId === checkpoint.logId : !identity.restore;
    if (isOurs) await writeIdentity(this.log, register.revision, { ...identity, missing: { company, checkpoint } });
  }

  private fail(error: unknown): never {
    if (isWrongLog(error)) {
      [this.logId, this.checkedId, this.refusal] = [undefined, undefined, error];
      this.emit('refused');
    }
    throw error;
  }
}
