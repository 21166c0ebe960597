import type { ClockReadings } from '#runtime';

/** Another thread with the same log and projection, which does what would hold this one up. */
export interface Standby {
  /** While it is, the projection and the log may stay locked for long, through nobody's fault. */
  isWriting(): boolean;
  catchUp(): Promise<void>;
}

/** What a follower knows beyond the files, and must share with its standby. */
export interface Standing {
  isTrusted: boolean;
  floor: number;
  confirmedAt: ClockReadings;
  /** Counts the starts over. A position from before one says nothing of the log after it. */
  epoch: number;
}
