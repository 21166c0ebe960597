import { randomUUID } from 'node:crypto';
import type { EventLog } from './event-log.js';
import { isRefusalByLog, LogError } from './log-error.js';

export const IDENTITY_REGISTER = 'identity';
/** Exists in a backup, and in a log that has lost events. */
export const RESTORED_REGISTER = 'restored';

export interface Identity {
  logId: string;
  /** Set while `copy-log` fills this log. */
  isBeingCopied?: boolean;
}

/** The random id that new events are stamped with. Within one id, a company's sequence is never used twice. */
export class LogIdentity {
  private logId: string | undefined;

  constructor(private readonly log: EventLog) {}

  async current(): Promise<string> {
    return this.logId ?? this.refresh();
  }

  forget(): void {
    this.logId = undefined;
  }

  async refresh(): Promise<string> {
    for (;;) {
      const { value, revision } = await this.log.readRegister<Identity>(IDENTITY_REGISTER);
      if (value?.isBeingCopied) throw new LogError('copyUnfinished');
      if (value) return (this.logId = value.logId);
      await this.log.writeRegister(IDENTITY_REGISTER, revision, { logId: randomUUID() });
    }
  }

  /** Tells whether the log has gone on under this id since its last restore. */
  async isSinceRestore(logId: string): Promise<boolean> {
    const { revision } = await this.log.readRegister(RESTORED_REGISTER);
    return revision > 0 && logId === (await this.refresh());
  }

  /** The log has lost events written under this id, so it must go on under another. */
  async retire(logId: string): Promise<string> {
    const { value, revision } = await this.log.readRegister<Identity>(IDENTITY_REGISTER);
    if (value?.logId === logId && !value.isBeingCopied) {
      await this.log.writeRegister(RESTORED_REGISTER, 0, {});
      await this.log.writeRegister(IDENTITY_REGISTER, revision, { logId: randomUUID() });
    } else if (!value?.isBeingCopied) {
      // It was replaced, so readers of the feed hold positions of another. An instance that may only read goes on.
      await this.log.writeRegister(RESTORED_REGISTER, 0, {}).catch((error: unknown) => {
        if (!isRefusalByLog(error)) throw error;
      });
    }
    return this.refresh();
  }
}
