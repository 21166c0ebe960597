import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { isLive } from '#runtime';
import { SETTINGS } from '../../core.module.js';
import { sessionOfClient, type Cookie, type Session } from '../../http/index.js';
import type { ServiceSettings } from '../../settings/index.js';
import { Store } from '../../store.js';
import { Clients, type Credentials } from '../clients/clients.js';
import { Issuers } from '../sign-on/issuers.js';
import { Seal } from './seal.js';
import type { SignIn } from './sign-in.js';
import { SignOn } from './sign-on.js';
import { SignOuts } from './sign-outs.js';

/** A long working day. */
const MAX_SESSION_MS = 10 * 60 * 60_000;
const MAX_RENEWAL_GAP_MS = 5 * 60_000;
/** An event stream is ended after this, so that one cannot outlast a sign-out for long. */
const RELIED_ON_MS = 60_000;

/** Begins, renews and ends the sessions of browsers. Their cookies are not access tokens, which cannot be signed out. */
@Injectable()
export class BrowserSessions {
  private readonly seal: Seal<SignIn>;
  /** How long a session lasts unused. */
  private readonly idleMs: number;

  constructor(
    @Inject(SETTINGS) settings: ServiceSettings,
    private readonly store: Store,
    private readonly clients: Clients,
    private readonly issuers: Issuers,
    private readonly signOn: SignOn,
    private readonly signOuts: SignOuts,
  ) {
    this.seal = new Seal(settings.tokenSecret, 'session');
    this.idleMs = settings.tokenSeconds * 1000;
  }

  async signInWithSecret(credentials: Credentials, request: FastifyRequest): Promise<Cookie> {
    const client = this.clients.authenticate([credentials], request);
    const proof = { clientId: client.clientId, fingerprint: this.clients.fingerprintOf(client) };
    return this.begin({ id: randomUUID(), userId: client.userId, proof }, Math.max(MAX_SESSION_MS, this.idleMs));
  }

  /** `attempt` is the cookie that `SignOn.begin` gave, and `answer` the query that the issuer sent the browser back with. */
  async signInWithIssuer(
    attempt: string | undefined,
    answer: URLSearchParams,
  ): Promise<{ cookie: Cookie; next: string }> {
    const { id, proof, next } = await this.signOn.finish(attempt, answer);
    const { userId } = this.sessionOf(proof).client;
    return { cookie: await this.begin({ id, userId, proof }, MAX_SESSION_MS), next };
  }

  /** The session of a cookie, and a new cookie if it is time for one. */
  async resume(cookie: string): Promise<{ id: string; session: Session; renewal?: Cookie }> {
    const signIn = await this.seal.open(cookie);
    const isCurrent = signIn && isLive(signIn.endsAt, Math.max(MAX_SESSION_MS, this.idleMs));
    if (!isCurrent || (await this.signOuts.has(signIn))) throw new ApiError('tokenInvalid');

    const { id, proof, renewedAt } = signIn;
    const session = this.sessionOf(proof);
    const isDue = Math.abs(Date.now() - renewedAt) >= Math.min(MAX_RENEWAL_GAP_MS, this.idleMs / 4);
    const renewed = isDue && ('person' in proof ? await this.signOn.proofs!.renewed(proof, renewedAt) : proof);
    if (!renewed) return { id, session };
    return { id, session: this.sessionOf(renewed), renewal: await this.cookieOf({ ...signIn, proof: renewed }) };
  }

  /** Asks neither the log nor the issuer, so that nothing stands in the way of signing out. */
  read(cookie: string | undefined): Promise<SignIn | undefined> {
    return this.seal.open(cookie);
  }

  signOut(signIn: SignIn): Promise<void> {
    return this.signOuts.add(signIn);
  }

  private async begin(who: Pick<SignIn, 'id' | 'userId' | 'proof'>, lifeMs: number): Promise<Cookie> {
    const [logId, startedAt] = [await this.store.identity.current(), Date.now()];
    return this.cookieOf({ ...who, logId, startedAt, endsAt: startedAt + lifeMs }, startedAt);
  }

  private async cookieOf(signIn: Omit<SignIn, 'renewedAt'>, renewedAt = Date.now()): Promise<Cookie> {
    const ms = Math.min(this.idleMs, signIn.endsAt - renewedAt);
    return { value: await this.seal.close({ ...signIn, renewedAt }, renewedAt + ms), seconds: Math.ceil(ms / 1000) };
  }

  private sessionOf(proof: SignIn['proof']): Session {
    const expiresAt = Date.now() + Math.min(RELIED_ON_MS, this.idleMs);
    if ('person' in proof) {
      const match = this.signOn.proofs?.matchIn(proof);
      if (match) return this.issuers.sessionFor(match, expiresAt);
    } else {
      const client = this.clients.stillLoggedIn(proof.clientId, proof.fingerprint);
      if (client) return sessionOfClient(client, expiresAt);
    }
    throw new ApiError('tokenInvalid');
  }
}
