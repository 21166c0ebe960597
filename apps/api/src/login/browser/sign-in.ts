import type { Match } from '../sign-on/matching.js';

/** What a browser's cookie holds. It has no rights in it: those come from the settings, at each request. */
export interface SignIn {
  /** Random and secret. No renewal changes it. */
  id: string;
  /** Whose sign-outs it would be among. */
  userId: number;
  /** A log that was restored has forgotten the later sign-outs, and has a new id. */
  logId: string;
  /** In milliseconds since 1970. */
  startedAt: number;
  renewedAt: number;
  /** However much it is used. */
  endsAt: number;
  proof: BySecret | ByIssuer;
}

interface BySecret {
  clientId: string;
  /** Of the client as it was at the sign-in. */
  fingerprint: string;
}

export interface ByIssuer extends Omit<Match, 'entries'> {
  /** One bit for each of the console's entries, so that it does not grow with the person's groups. */
  matched: string;
  /** Of the entries that those bits are about. */
  fingerprint: string;
  /** Past this, a renewal needs a new ID token. */
  holdsUntil: number;
  refreshToken?: string;
}
