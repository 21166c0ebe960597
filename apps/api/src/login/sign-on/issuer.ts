import { setTimeout as sleep } from 'node:timers/promises';
import { createLocalJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyOptions } from 'jose';
import type { ServerMetadata } from 'openid-client';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { withTimeout } from '#runtime';
import { discover, reasonOf } from './discovery.js';

/** How long a key that the issuer has withdrawn may go on working. */
const MAX_AGE_MS = 5 * 60_000;
/** Anyone can send a token that asks for a fetch, so they are spaced. */
const MIN_GAP_MS = 500;
/** For newer keys, by a request that the old ones could serve. */
const PATIENCE_MS = 1000;
/** For a token from an issuer whose clock is ahead. Its end is never put off. */
const CLOCK_TOLERANCE_SECONDS = 60;

interface Published {
  metadata: ServerMetadata;
  keys: ReturnType<typeof createLocalJWKSet>;
}

/**
 * One configured issuer, with the last that it published. jose's own remote key set would refuse a new key during its
 * cooldown, and the old ones while the issuer is down.
 */
export class Issuer {
  private last: Published | undefined;
  private triedAt = 0;
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<Published> | undefined;

  constructor(
    readonly url: string,
    private readonly logger: Logger,
  ) {}

  async published(): Promise<Published> {
    if (!this.last) return this.fetchAgain();
    if (Math.abs(Date.now() - this.triedAt) > MAX_AGE_MS) {
      await withTimeout(this.fetchAgain(), PATIENCE_MS).catch(() => undefined);
    }
    return this.last;
  }

  /** The claims of a token that this issuer signed, and that is good now. */
  async verify(token: string): Promise<JWTPayload> {
    const known = await this.published();
    const claims = await verified(token, known)
      .catch(async (error: unknown) => {
        if (error instanceof errors.JWKSNoMatchingKey) return verified(token, await this.fetchAgain());
        // A new key may bear the name of the old one, or none.
        if (!(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
        return verified(token, await this.fetchAgain().catch(() => known));
      })
      .catch((error: unknown) => Promise.reject(this.refusalFor(error)));
    if (claims.exp! * 1000 <= Date.now()) throw new ApiError('tokenExpired', [this.url]);
    return claims;
  }

  /** A fetch that has begun may have missed the new key, so callers share the next one. */
  private fetchAgain(): Promise<Published> {
    return (this.next ??= this.running.then(() => {
      this.next = undefined;
      const fetching = this.fetch();
      const gap = sleep(MIN_GAP_MS);
      this.running = Promise.allSettled([fetching, gap]);
      return fetching;
    }));
  }

  private async fetch(): Promise<Published> {
    try {
      const { metadata, keySet } = await discover(this.url);
      return (this.last = { metadata, keys: createLocalJWKSet(keySet) });
    } catch (error) {
      const reason = reasonOf(error as Error);
      this.logger.warn({ issuer: this.url, reason }, "The issuer's keys could not be fetched");
      throw new ApiError('issuerUnavailable', [this.url, reason]);
    } finally {
      this.triedAt = Date.now();
    }
  }

  private refusalFor(error: unknown): ApiError {
    if (error instanceof ApiError) return error;
    if (error instanceof errors.JWTExpired) return new ApiError('tokenExpired', [this.url]);
    if (error instanceof errors.JWTClaimValidationFailed) return new ApiError('claimUnfit', [error.claim]);
    return new ApiError('tokenInvalid');
  }
}

/** A key set has public keys only, so it passes neither an unsigned token nor one with a shared secret. */
async function verified(token: string, { metadata: { issuer }, keys }: Published): Promise<JWTPayload> {
  const options: JWTVerifyOptions = { issuer, requiredClaims: ['exp'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
  try {
    return (await jwtVerify(token, keys, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return (await jwtVerify(token, key, options)).payload;
      } catch (fault) {
        if (!(fault instanceof errors.JWSSignatureVerificationFailed)) throw fault;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}
