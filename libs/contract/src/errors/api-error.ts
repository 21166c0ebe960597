import { STATUS_CODES } from 'node:http';
import type { ObjectType } from '#catalog';
import { filled, translated, type Language, type Translations } from '../language.js';
import type { ErrorMessage } from './error-message.js';
import { ERROR_MESSAGES, type ErrorCode } from './messages/index.js';
import { withNouns, type Noun } from './nouns.js';

export interface ErrorBody {
  httpStatusCode: number;
  httpStatusDescription: string;
  message: string;
  translatedMessage: string;
  errorMessage: { errorMessageId: number; errorMessageLink: string };
  parameters: { index: number; value: string }[];
  /** Where in a spreadsheet the fault is. */
  row?: number;
  stackTrace: null;
  innerErrors: ErrorBody[];
}

/** How the rules, the log and the wire say no: a `Refusal`, a `LogError` or a `WireError`. */
interface Fault {
  code: ErrorCode;
  parameters: readonly (string | number)[];
  causes?: readonly Fault[];
  objectType?: ObjectType;
  row?: number;
}

const isFault = (error: unknown): error is Fault =>
  error instanceof Error && 'parameters' in error && 'code' in error && String(error.code) in ERROR_MESSAGES;

/** Room for any name, while a megabyte of bad input is not echoed. */
const MAX_PARAMETER_LENGTH = 500;

const MAX_LISTED = 20;

const ROW: Translations = ['Row', 'Rad', 'Rad'];

/** Any "no" that a caller can get. */
export class ApiError extends Error {
  readonly definition: ErrorMessage;
  readonly parameters: string[];

  /** Gives `undefined` for an error that nobody meant. */
  static from(error: Pick<Fault, 'code' | 'parameters'>): ApiError;
  static from(error: unknown): ApiError | undefined;
  static from(error: unknown): ApiError | undefined {
    if (error instanceof ApiError) return error;
    if (!isFault(error)) return undefined;
    const { code, parameters, causes = [], objectType, row } = error;
    return new ApiError(code, parameters, ApiError.shortListOf(causes), objectType, row);
  }

  /** As many as a person will read, and then a word on the rest. */
  static shortListOf(faults: readonly Fault[]): ApiError[] {
    const listed = faults.slice(0, MAX_LISTED).map((fault) => ApiError.from(fault));
    return faults.length > MAX_LISTED ? [...listed, new ApiError('moreFaults', [faults.length - MAX_LISTED])] : listed;
  }

  constructor(
    readonly code: ErrorCode,
    parameters: readonly (string | number)[] = [],
    readonly innerErrors: ApiError[] = [],
    private readonly objectType?: Noun,
    readonly row?: number,
  ) {
    super();
    this.definition = ERROR_MESSAGES[code];
    this.parameters = parameters.map((value) => shortened(String(value)));
    this.message = this.text('eng');
  }

  text(language: Language): string {
    const where = this.row === undefined ? '' : `${translated(ROW, language)} ${this.row}: `;
    return where + filled(withNouns(this.definition.text, language, this.objectType), this.parameters);
  }

  get outsideHttp(): string {
    const { outsideHttp } = this.definition;
    return outsideHttp ? filled(outsideHttp, this.parameters) : this.message;
  }

  body(language: Language, link: (path: string) => string): ErrorBody {
    const { id, status } = this.definition;
    return {
      httpStatusCode: status,
      httpStatusDescription: STATUS_CODES[status]!,
      message: this.message,
      translatedMessage: this.text(language),
      errorMessage: { errorMessageId: id, errorMessageLink: link(`/system/error-messages/${id}`) },
      parameters: this.parameters.map((value, index) => ({ index, value })),
      ...(this.row !== undefined && { row: this.row }),
      stackTrace: null,
      innerErrors: this.innerErrors.map((inner) => inner.body(language, link)),
    };
  }
}

function shortened(text: string): string {
  return (text.length > MAX_PARAMETER_LENGTH ? `${text.slice(0, MAX_PARAMETER_LENGTH)}…` : text).toWellFormed();
}
