import { Inject, Injectable } from '@nestjs/common';
import { ApiError } from '#contract';
import type { Person } from '#event-log';
import { SETTINGS } from '../../core.module.js';
import type { Call } from '../../http/index.js';
import type { OidcEntry, Settings } from '../../settings/index.js';
import { Store } from '../../store.js';
import { authorIdOf } from './person.js';

const isEmail = (subject: string): boolean => subject.includes('@');

/** Keeps someone from passing for a second person, where an issuer's tokens give one person several subjects. */
@Injectable()
export class Approvers {
  private readonly entries: OidcEntry[];

  constructor(
    @Inject(SETTINGS) { oidcEntries }: Settings,
    private readonly store: Store,
  ) {
    this.entries = oidcEntries;
  }

  /** Every author id that the caller may have written under, their present one first. It refuses if there may be more. */
  idsOf({ session: { client, person, knownAs = [] } }: Call): number[] {
    const doubted = person && this.issuerInDoubt(person);
    if (doubted) throw new ApiError('subjectUncertain', [doubted]);
    // One provider may have several issuers, as Okta has for its ID tokens and its access tokens.
    const issuers = [...new Set(this.entries.map(({ oidc }) => oidc.issuer))];
    return [client.userId, ...issuers.flatMap((issuer) => knownAs.map((subject) => authorIdOf({ issuer, subject })))];
  }

  /** `sub` is sure to be the same only among the ID tokens of one audience. An entry that names a claim vouches for it. */
  private issuerInDoubt({ issuer, subject }: Person): string | undefined {
    const isOfProvider = (other: string): boolean => new URL(other).origin === new URL(issuer).origin;
    const rules = this.entries.flatMap(({ oidc, userId }) => (isOfProvider(oidc.issuer) && !userId ? oidc : []));
    const vouchedFor = new Set(rules.flatMap((rule) => (rule.subjectClaims ? rule.issuer : [])));
    const unvouched = rules.find((rule) => !vouchedFor.has(rule.issuer))?.issuer;
    if (!unvouched) return undefined;
    if (new Set(rules.map(({ audience }) => audience)).size > 1) return unvouched;

    // One audience can get both kinds of token too. That shows when some authors are known by email and others not.
    const isMixed = [...this.store.companyStores.values()]
      .flatMap(({ follower }) =>
        follower.isTrusted ? follower.projection.read(({ history }) => history.people()) : [],
      )
      .some((writer) => isOfProvider(writer.issuer) && isEmail(writer.subject) !== isEmail(subject));
    return isMixed ? unvouched : undefined;
  }
}
