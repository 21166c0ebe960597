import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import type { CodeFlow, Confirmation } from '../sign-on/code-flow.js';
import type { Match } from '../sign-on/matching.js';
import type { ByIssuer } from './sign-in.js';

/** As JSON. Encrypted, and with the rest of the cookie, this stays under a browser's 4,096 bytes. */
const MAX_PROOF_BYTES = 2650;
/** A page's requests come with the same cookie, and an issuer may take a refresh token only once. */
const SHARED_MS = 30_000;

/** Keeps what the issuer said of a person small enough for a cookie, and asks again whether it still holds. */
export class IssuerProofs {
  private readonly fingerprint: string;
  private readonly asked = new LRUCache<string, Promise<ByIssuer | undefined>>({ max: 10_000, ttl: SHARED_MS });

  constructor(
    readonly flow: CodeFlow,
    private readonly logger: Logger,
  ) {
    this.fingerprint = digestOf(JSON.stringify(flow.entries.map(({ oidc, userId }) => [oidc, userId])));
  }

  proofOf({ match: { entries, ...about }, holdsUntil, refreshToken }: Confirmation): ByIssuer {
    const bits = Buffer.alloc(Math.ceil(this.flow.entries.length / 8));
    for (const [index, entry] of this.flow.entries.entries()) {
      if (entries.includes(entry)) bits[index >> 3]! |= 1 << (index & 7);
    }
    const proof = { ...about, matched: bits.toString('base64'), fingerprint: this.fingerprint, holdsUntil };
    const whole = { ...proof, refreshToken };
    if (refreshToken && Buffer.byteLength(JSON.stringify(whole)) <= MAX_PROOF_BYTES) return whole;

    const cause = refreshToken ? 'a refresh token too long for a cookie' : 'no refresh token';
    const advice = refreshToken ? '' : '. Ask for one in ROLEBOOK_OIDC_SCOPE and ROLEBOOK_OIDC_PARAMETERS';
    this.logger.warn(`The issuer gave ${cause}, so the session ends with its ID token, within an hour${advice}`);
    return proof;
  }

  /** Gives `undefined` if the clients file has other rules now. The claims are not kept, so they cannot be tried. */
  matchIn({ person, aliases, matched, fingerprint, lacksGroups }: ByIssuer): Match | undefined {
    if (fingerprint !== this.fingerprint) return undefined;
    const bits = Buffer.from(matched, 'base64');
    const entries = this.flow.entries.filter((_, index) => bits[index >> 3]! & (1 << (index & 7)));
    return { person, aliases, entries, lacksGroups };
  }

  /** Gives `undefined` while the issuer is down, and throws if it says no or has said nothing new for too long. */
  async renewed(proof: ByIssuer, renewedAt: number): Promise<ByIssuer | undefined> {
    const renewed = proof.refreshToken ? await this.refreshed(proof, renewedAt) : proof;
    if (renewed && renewed.holdsUntil <= Date.now()) throw new ApiError('signOnUnconfirmed');
    return renewed;
  }

  private refreshed(proof: ByIssuer, renewedAt: number): Promise<ByIssuer | undefined> {
    // With the time, since an issuer may also give the same refresh token again.
    const key = digestOf(`${renewedAt} ${proof.refreshToken}`);
    const answer = this.asked.get(key) ?? this.ask(proof);
    if (!this.asked.has(key)) this.asked.set(key, answer);
    return answer;
  }

  private async ask(proof: ByIssuer): Promise<ByIssuer | undefined> {
    try {
      const { holdsUntil, refreshToken } = proof;
      return this.proofOf(await this.flow.confirm({ match: this.matchIn(proof)!, holdsUntil, refreshToken }));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.logger.warn({ reason: error.message }, 'A session was not renewed');
      if (error.code === 'issuerUnavailable') return undefined;
      throw new ApiError('signOnWithdrawn');
    }
  }
}
