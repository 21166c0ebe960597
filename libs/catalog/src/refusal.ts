import type { ObjectType } from './version.js';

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
  | 'reviewedUnderOtherName'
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
  | 'entryOlder'
  | 'dutyLevelDiffers'
  | 'fieldsLeftOut'
  | 'needsFormat2'
  | 'badLineage'
  | 'changeNotInForce'
  | 'revertConflicts'
  | 'changedSinceCommit'
  | 'hasUncommittedEdit'
  | 'referenceMissing'
  | 'tooManyPermissions'
  | 'permissionsNotInForce'
  | 'nameNotInForce'
  | 'mayGiveBack'
  | 'dutyGrantsMore'
  | 'roleNotFound'
  | 'roleForUnit'
  | 'usernameRequired'
  | 'usernameTaken'
  | 'notEmail'
  | 'userBelowLevel'
  | 'userInactive'
  | 'authorIsUser'
  | 'statusByOperation'
  | 'assignmentNotFound'
  | 'assignmentEnded'
  | 'assignmentOverlaps'
  | 'assignmentDiffers'
  | 'assignmentIsFixed'
  | 'endsBeforeStart'
  | 'tooManyAssignments'
  | 'conflictsWithItself'
  | 'dutiesConflict'
  | 'dutyInConflictList'
  | 'wouldViolate'
  | 'tooManyExceptions'
  | 'createsViolations'
  | 'newViolation'
  | 'violationWithheld'
  | 'reasonWithheld'
  | 'approverMadeCommit'
  | 'approverIsAuthor'
  | 'commitSuperseded'
  | 'approvalMissing'
  | 'headerMissing'
  | 'columnUnknown'
  | 'columnRepeated'
  | 'columnMissing'
  | 'noRows'
  | 'spreadsheetFaults'
  | 'cellWithoutColumn'
  | 'rowTooShort'
  | 'formulaFailed'
  | 'formulaWithoutResult'
  | 'cellNeeded'
  | 'rowsDisagree'
  | 'notLevel'
  | 'notDate'
  | 'timeAtClockChange'
  | 'datesReversed'
  | 'roleUnknown'
  | 'newUserNeedsName'
  | 'usernameLooksAlike'
  | 'rowsOverlap'
  | 'rowAboveHeader'
  | 'headerRepeated'
  | 'mergedAcross'
  | 'rowWouldViolate';

/** A rule's "no". It holds facts only: the wording, the language and the HTTP status are chosen at the edge. */
export class Refusal extends Error {
  /** For a message that may speak of any type of object. */
  objectType: ObjectType | undefined;
  /** Where in a spreadsheet the fault is. */
  row: number | undefined;

  constructor(
    readonly code: RefusalCode,
    readonly parameters: readonly (string | number)[] = [],
    readonly causes: readonly Refusal[] = [],
  ) {
    super(`${code}(${parameters.join(', ')})`);
    // It is an answer, not a defect, and a forced import keeps one for each entry: the stack would be most of its size.
    this.stack = this.message;
  }

  about(objectType: ObjectType): this {
    this.objectType = objectType;
    return this;
  }

  inRow(row: number): this {
    this.row = row;
    return this;
  }
}

/** Nobody reads more, and a bundle can hold millions. */
export const MAX_FAULTS = 1000;

/** The first faults of some items, without drawing the rest. One that shows at several stages counts once. */
export function distinctFaults<Item>(items: Iterable<Item>, faultsOf: (item: Item) => Iterable<Refusal>): Refusal[] {
  const distinct = new Map<string, Refusal>();
  let drawn = 0;
  for (const item of items) {
    for (const fault of faultsOf(item)) {
      distinct.set([fault.objectType, ...fault.parameters].join('\n'), fault);
      if (distinct.size === MAX_FAULTS || ++drawn === 10 * MAX_FAULTS) return [...distinct.values()];
    }
  }
  return [...distinct.values()];
}

/** Throws the first, with the others as its causes. */
export function assertNoFaults([first, ...causes]: Refusal[]): void {
  if (first) throw Object.assign(first, { causes });
}

/** Collecting may have stopped, and then there are at least that many. */
export const countOf = ({ length }: Refusal[]): number | string => (length < MAX_FAULTS ? length : `${length}+`);
