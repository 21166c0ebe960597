import type { Check, Write } from '../history.js';
import type { Access } from './access.js';
import { changesIn } from './log.js';
import type { Replay } from './replay.js';
import { tokenOf } from './writes.js';

/** A change, by where it ends and who asked for it. */
export interface Moment {
  position: number;
  write: Write | undefined;
}

/** Judges a check by what its client knew when it asked. It never looks at the position that the answer claims. */
export class Revocations {
  private readonly access: Access;
  private readonly moments: Moment[];
  private readonly indexByPosition: Map<number, number>;

  constructor(writes: Write[], { log, access }: Replay) {
    const byToken = new Map<string | undefined, Write>(writes.map((write) => [write.token, write]));
    this.access = access;
    this.moments = changesIn(log).map((change) => ({
      position: change[0].changeEnd,
      write: byToken.get(tokenOf(change)),
    }));
    this.indexByPosition = new Map(this.moments.map(({ position }, index) => [position, index]));
  }

  /** The change that took away what the check asks for, if the check must reflect it and nothing can have undone it. */
  bindingOn(check: Check): Moment | undefined {
    const { moments, access } = this;
    // Where no change ends, an acknowledgement is itself at fault, and is reported as that.
    const floor = this.indexByPosition.get(check.mustReflect);
    if (floor === undefined) return undefined;

    // The answer cannot reflect a write that was first sent after it came, nor any that follows that one in the log.
    const isTooLate = ({ write }: Moment) => !!write && write.attempts[0].sentAt > check.endedAt;
    for (let index = floor; index < moments.length && !isTooLate(moments[index]); index++) {
      if (access.allows(check, moments[index].position)) return undefined;
    }

    const createdAt = access.eventsOf(access.userNamed(check.username))[0]?.sequence ?? Infinity;
    for (let index = floor; moments[index - 1]?.position >= createdAt; index--) {
      if (access.allows(check, moments[index - 1].position)) return moments[index];
    }
  }
}
