/** The API's error shape, as far as a program needs it. */
export interface ErrorBody {
  httpStatusCode: number;
  message: string;
  translatedMessage: string;
  errorMessage: { errorMessageId: number };
  parameters: { index: number; value: string }[];
  innerErrors: ErrorBody[];
}

/** The ids that callers most often act on. docs/errors.md has them all. */
export const ErrorId = {
  NameTaken: 109048,
  RouteNotFound: 900002,
  NotTime: 900007,
  VersionTooHigh: 900010,
  PermissionMissing: 900022,
  WrongSecret: 900024,
  TooStale: 900070,
  NeedsMoreMemory: 900090,
  MoreFaults: 900095,
  TakesTooLong: 900096,
  CommitNotFound: 900113,
  NothingToCommit: 900130,
  ChangedSinceReview: 900131,
  ImportConflicts: 900143,
  BundleOlder: 900146,
  RevertConflicts: 900160,
  RoleNotFound: 900170,
  UsernameTaken: 900173,
  UserBelowLevel: 900180,
  UserInactive: 900182,
  AssignmentOverlaps: 900183,
  EndsBeforeStart: 900186,
  OutcomeUnknown: 900201,
  PositionBeyondLog: 900212,
  WouldViolate: 900253,
  CreatesViolations: 900255,
  ApprovalMissing: 900263,
  AssignmentDiffers: 900570,
} as const;

/** A request that failed for good, or whose retries ran out. */
export class RolebookError extends Error {
  override readonly name: string = 'RolebookError';
  readonly errorMessageId: number | undefined;
  /** How long the answer's Retry-After asks the caller to wait. */
  readonly retryAfterMs?: number;

  constructor(
    message: string,
    /** Absent if no answer came. */
    readonly status?: number,
    readonly body?: ErrorBody,
    options?: ErrorOptions & { retryAfterMs?: number },
  ) {
    super(message, options);
    this.errorMessageId = body?.errorMessage.errorMessageId;
    this.retryAfterMs = options?.retryAfterMs;
  }

  /** The same request may succeed later. */
  get isTransient(): boolean {
    const { status, body, errorMessageId } = this;
    // A gateway's. Rolebook's own 429 follows wrong secrets, which waiting does not mend.
    if (!body && (status === 408 || status === 429)) return true;
    return status === undefined || (status >= 502 && errorMessageId !== ErrorId.PositionBeyondLog);
  }
}

/** For `catch`: gives `undefined` for that one refusal, and throws on any other failure. */
export const unlessRefused =
  (errorMessageId: number) =>
  (error: unknown): undefined => {
    if (!(error instanceof RolebookError && error.errorMessageId === errorMessageId)) throw error;
  };
