export type RefusalCode =
  | 'templateNameRequired'
  | 'templateNameTaken'
  | 'levelBelowDuty'
  | 'required'
  | 'tooLong'
  | 'forbiddenCharacter'
  | 'outOfRange'
  | 'templateNotFound'
  | 'dutyNotFound'
  | 'moduleNotFound'
  | 'commitNotFound'
  | 'noCommits'
  | 'userNotFound'
  | 'unknownReference'
  | 'dutyNameTaken'
  | 'moduleNameTaken'
  | 'dutyAboveLevel'
  | 'dutyNotHeld'
  | 'dutyInUse'
  | 'moduleInUse'
  | 'tooManyDuties'
  | 'staleRevision'
  | 'nothingToCommit'
  | 'changedSinceReview'
  | 'reviewAhead'
  | 'nameHeldByWorking'
  | 'nameHeldByCommitted'
  | 'nameHeldByDeployed'
  | 'dutyGone'
  | 'moduleGone'
  | 'bundleFormat'
  | 'bundleEntry'
  | 'bundleRepeats'
  | 'bundleLacks'
  | 'importConflicts'
  | 'targetDrifted'
  | 'targetOwnsName'
  | 'bundleOlder'
  | 'dutyLevelDiffers';

/** A rule's "no". It holds facts only: the wording, the language and the HTTP status are chosen at the edge. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    readonly parameters: readonly (string | number)[] = [],
    readonly causes: readonly Refusal[] = [],
  ) {
    super(`${code}(${parameters.join(', ')})`);
  }
}
