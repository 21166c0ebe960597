import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { digestOf } from '#runtime';
import { SETTINGS } from '../../core.module.js';
import type { Settings } from '../../settings/index.js';
import { Store } from '../../store.js';
import type { SignIn } from './sign-in.js';

const MAX_LISTED = 100;
/** Another instance's clock may be behind. */
const KEPT_LONGER_MS = 60 * 60_000;

/** One author's register. */
interface Ended {
  /** Those that would not yet have ended by themselves. */
  listed: { digest: string; startedAt: number; endsAt: number }[];
  /** All that began by this time are ended too. It stands for those that there was no room to list. */
  upTo: number;
}

const NONE: Ended = { listed: [], upTo: 0 };

const registerOf = (userId: number): string => `sign-outs-${userId}`;

const isAmong = ({ listed, upTo }: Ended, { id, startedAt }: SignIn): boolean => {
  const own = digestOf(id);
  return startedAt <= upTo || listed.some(({ digest }) => digest === own);
};

/** The sessions that were signed out. They are kept in the log, which every instance shares and no restart empties. */
@Injectable()
export class SignOuts {
  /** For a short outage of the log, as with decisions. */
  private readonly lastRead: LRUCache<number, Ended>;

  constructor(
    @Inject(SETTINGS) { maxStaleSeconds }: Settings,
    private readonly store: Store,
  ) {
    this.lastRead = new LRUCache({ max: 1000, ttl: maxStaleSeconds * 1000 });
  }

  async has(signIn: SignIn): Promise<boolean> {
    const { identity, log } = this.store;
    const { userId, logId } = signIn;
    if (logId !== (await identity.current()) && logId !== (await identity.refresh())) return true;

    try {
      const { value = NONE } = await log.readRegister<Ended>(registerOf(userId));
      this.lastRead.set(userId, value);
      return isAmong(value, signIn);
    } catch (error) {
      const known = this.lastRead.get(userId);
      if (!known) throw error;
      return isAmong(known, signIn);
    }
  }

  async add(signIn: SignIn): Promise<void> {
    const { log } = this.store;
    const name = registerOf(signIn.userId);
    try {
      for (;;) {
        const { value = NONE, revision } = await log.readRegister<Ended>(name);
        if (isAmong(value, signIn) || (await log.writeRegister(name, revision, including(value, signIn)))) return;
      }
    } finally {
      this.lastRead.delete(signIn.userId);
    }
  }
}

function including({ listed, upTo }: Ended, { id, startedAt, endsAt }: SignIn): Ended {
  const newestFirst = [...listed, { digest: digestOf(id), startedAt, endsAt }]
    .filter((one) => one.endsAt + KEPT_LONGER_MS > Date.now())
    .sort((left, right) => right.startedAt - left.startedAt);
  return { listed: newestFirst.slice(0, MAX_LISTED), upTo: Math.max(upTo, newestFirst[MAX_LISTED]?.startedAt ?? 0) };
}
