import { Inject, Injectable } from '@nestjs/common';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import { LOGGER, SETTINGS } from '../../core.module.js';
import type { Cookie } from '../../http/index.js';
import { entriesForConsole, type ServiceSettings } from '../../settings/index.js';
import { CodeFlow, type Attempt } from '../sign-on/code-flow.js';
import { Issuers } from '../sign-on/issuers.js';
import { IssuerProofs } from './issuer-proofs.js';
import { Seal } from './seal.js';
import type { ByIssuer } from './sign-in.js';

const ATTEMPT_SECONDS = 15 * 60;

/** A browser's way to the issuer and back. All that it needs is in a cookie, so any instance can take the answer. */
@Injectable()
export class SignOn {
  /** Unless the console has no issuer. */
  readonly proofs: IssuerProofs | undefined;
  private readonly seal: Seal<Attempt & { next: string }>;

  constructor(@Inject(SETTINGS) settings: ServiceSettings, @Inject(LOGGER) logger: Logger, issuers: Issuers) {
    const { signOn, oidcEntries } = settings;
    const flow = signOn && new CodeFlow(signOn, issuers.at(signOn.issuer), entriesForConsole(signOn, oidcEntries));
    this.proofs = flow && new IssuerProofs(flow, logger);
    this.seal = new Seal(settings.tokenSecret, 'sign-on');
  }

  /** Where to send the browser, and what it must bring back. `next` is given back as it is. */
  async begin(redirectUri: string, next: string, mustLogIn: boolean): Promise<{ url: string; cookie: Cookie }> {
    const { url, attempt } = await this.proofs!.flow.begin(redirectUri, mustLogIn);
    const value = await this.seal.close({ ...attempt, next }, Date.now() + ATTEMPT_SECONDS * 1000);
    return { url, cookie: { value, seconds: ATTEMPT_SECONDS } };
  }

  async finish(
    cookie: string | undefined,
    answer: URLSearchParams,
  ): Promise<{ id: string; proof: ByIssuer; next: string }> {
    const { proofs } = this;
    const attempt = await this.seal.open(cookie);
    if (!proofs || attempt?.state !== answer.get('state')) throw new ApiError('signOnAnswerUnasked');

    const proof = proofs.proofOf(await proofs.flow.finish(attempt, answer));
    // One attempt has one session, so not even an issuer that took a code twice could undo a sign-out.
    return { id: digestOf(`session ${attempt.verifier}`), proof, next: attempt.next };
  }
}
