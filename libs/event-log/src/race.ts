import { setTimeout as sleep } from 'node:timers/promises';
import type { Rivals, Turn } from './event-log.js';
import { LogError } from './log-error.js';

/** How long a writer may append back to back before it leaves a gap for its rivals. */
const STREAK_MS = 500;
/** A command that has spent this long on being decided in vain is too slow for such a gap, and takes a turn. */
const SLOW_MS = 100;
const MAX_TURNS = 3;
const MAX_TURN_MS = 50_000;
/** For catching up before a command is decided, and for its append after. */
const TURN_MARGIN_MS = 3000;
/** For the rivals to hear of a turn, and for their appends under way to land. */
const HEARING_MS = 100;

/** One command's part in the race. */
export interface Contender {
  /** In all of its attempts since it last took a turn. */
  decidingMs: number;
  turns: number;
  mayRevoke: boolean;
  endTurn?: () => void;
}

export const needsTurn = ({ decidingMs }: Contender): boolean => decidingMs >= SLOW_MS;

/**
 * Gives every writer its chance, where the first append to a position wins. One that has lost must read and decide
 * again, so left alone, a busy writer would win every time, and any writer would against a slow command.
 */
export class Race {
  private streakBegan = 0;
  private isYielding = true;

  constructor(private readonly rivals: Rivals) {}

  /** Another writer's, if this one is to heed it. */
  get turn(): Turn | undefined {
    return this.isYielding ? this.rivals.turn : undefined;
  }

  get isBehindLargeChange(): boolean {
    return this.rivals.isFinishing;
  }

  /** Tells whether there was one. */
  finishLargeChange(): Promise<boolean> {
    return this.rivals.finishChange();
  }

  stopYielding(): void {
    this.isYielding = false;
  }

  beginStreak(): void {
    this.streakBegan = performance.now();
  }

  /** Call it between batches. */
  async leaveGap(lastBatchMs: number): Promise<void> {
    if (performance.now() - this.streakBegan < STREAK_MS) return;
    await sleep(Math.min(STREAK_MS, 20 + 3 * lastBatchMs));
    this.beginStreak();
  }

  /** For a command that has just lost. Throws if it is to give up. */
  async takeTurnFor(contender: Contender): Promise<void> {
    const { decidingMs, turns, mayRevoke } = contender;
    if (turns === MAX_TURNS) throw new LogError('gaveWay');
    [contender.decidingMs, contender.turns] = [0, turns + 1];
    const ms = Math.min(MAX_TURN_MS, Math.ceil(2 * decidingMs) + TURN_MARGIN_MS);
    // One revocation gives way to others once. It must not be kept out by them.
    contender.endTurn = await this.rivals.takeTurn({ ms, holdsAll: mayRevoke && turns > 0 }).catch(asUnwritten);
    await sleep(HEARING_MS);
  }
}

/** It is only the turn whose outcome is unknown. */
function asUnwritten(error: LogError): never {
  throw error.code === 'outcomeUnknown' ? new LogError('logUnavailable', [], error) : error;
}
