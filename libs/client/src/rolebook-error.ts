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
  VersionTooHigh: 900010,
  CommitNotFound: 900113,
  NothingToCommit: 900130,
  ChangedSinceReview: 900131,
  ImportConflicts: 900143,
  BundleOlder: 900146,
  RevertConflicts: 900160,
  OutcomeUnknown: 900201,
  ChangeTooLarge: 900209,
  PositionBeyondLog: 900212,
} as const;

/** A request that failed for good, or whose retries ran out. */
export class RolebookError extends Error {
  override readonly name = 'RolebookError';
  readonly errorMessageId: number | undefined;

  constructor(
    message: string,
    /** Absent if no answer came. */
    readonly status?: number,
    readonly body?: ErrorBody,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.errorMessageId = body?.errorMessage.errorMessageId;
  }

  /** The same request may succeed later. */
  get isTransient(): boolean {
    return this.status === undefined || (this.status >= 502 && this.errorMessageId !== ErrorId.PositionBeyondLog);
  }
}
