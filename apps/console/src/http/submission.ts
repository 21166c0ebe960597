import type { Fields } from '#api';
import type { ApiError, ErrorCode } from '#contract';

/** The field that a refusal is about, where its first parameter does not name it. */
const FIELD_AT_FAULT: Partial<Record<ErrorCode, string>> = {
  templateNameRequired: 'name',
  templateNameTaken: 'name',
  dutyNameTaken: 'name',
  moduleNameTaken: 'name',
  levelBelowDuty: 'requiredUserLevel',
  dutyAboveLevel: 'requiredUserLevel',
  tooManyPermissions: 'permissions',
  usernameRequired: 'username',
  usernameTaken: 'username',
  notEmail: 'email',
  endsBeforeStart: 'validTo',
};

const TYPED_FIELDS = [
  ...['name', 'description', 'type', 'requiredUserLevel', 'moduleId', 'permissions', 'message', 'comment'],
  ...['firstName', 'username', 'email', 'mobilePhone', 'userLevel', 'role', 'validFrom', 'validTo', 'exceptionReason'],
];

/** Before a field's name: what that field held when the page was drawn. */
export const SHOWN = 'shown.';

const STALE: ErrorCode[] = ['staleRevision', 'staleForm', 'changedSinceReview', 'reviewAhead', 'previewStale'];

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** What a form sent, and why it was refused if it was. Empty where a page is only being read. */
export class Submission {
  refusal: ApiError | undefined;
  /** What someone else has saved in the fields that this person changed too. */
  readonly overtaken = new Map<string, string>();

  constructor(private readonly values: URLSearchParams | FormData = new URLSearchParams()) {}

  /** A file field that was left empty comes without a name. */
  file(name: string): File | undefined {
    const value = this.values.get(name);
    return value instanceof File && value.name ? value : undefined;
  }

  /** A browser sends every line break as CRLF. */
  text(name: string): string | undefined {
    const value = this.values.get(name);
    return typeof value === 'string' ? withLineFeeds(value) : undefined;
  }

  all(name: string): string[] {
    return this.values.getAll(name).filter((value) => typeof value === 'string');
  }

  /** The fields to send to the API. One that still holds its stored text is left out, whichever line breaks that text has. */
  entries(names: string[], stored: Record<string, unknown> = {}): Fields {
    return names.flatMap((name): Fields => {
      const [sent, before] = [this.text(name), stored[name]];
      const isUntouched = typeof before === 'string' && withLineFeeds(before) === sent;
      return sent === undefined || isUntouched ? [] : [[name, sent]];
    });
  }

  /** Only the fields that the user has changed, so that an old page does not put back what someone has changed since. */
  changed(names: string[]): Fields {
    return this.entries(names, Object.fromEntries(names.map((name) => [name, this.text(SHOWN + name)])));
  }

  /** The ETag as the page had it. A form without one counts as stale. */
  get precondition(): { ifMatch: string } {
    return { ifMatch: this.text('etag') ?? '' };
  }

  /**
   * For a form that sends only what was `changed`: someone else's change stands in the way only where it is to one of
   * those fields. `current` has the fields' texts as they are with this `etag`.
   */
  preconditionBeside(current: Record<string, string>, etag: string): { ifMatch: string } {
    return Object.keys(current).some((name) => this.isContested(name, current[name]!))
      ? this.precondition
      : { ifMatch: etag };
  }

  /** After a stale one: keeps what this person typed, and brings the rest of the form up to date. */
  catchUp(current: Record<string, string>): void {
    if (!this.isStale) return;
    for (const [name, text] of Object.entries(current)) {
      if (this.isContested(name, text)) this.overtaken.set(name, text);
      if (this.changed([name]).length === 0) this.values.set(name, text);
      this.values.set(SHOWN + name, text);
    }
  }

  get isStale(): boolean {
    return this.refusal !== undefined && STALE.includes(this.refusal.code);
  }

  /**
   * The marks of what the user has seen, for a form that is shown again. It moves on only when they are told that the
   * page was stale, or mending a typing error would pass off someone else's change as seen.
   */
  seen(current: Record<string, string | undefined>): Record<string, string | undefined> {
    if (this.isStale) return current;
    return Object.fromEntries(Object.entries(current).map(([name, mark]) => [name, this.text(name) ?? mark]));
  }

  /** The faults to show beside a field or, without one, those that belong to none. */
  faults(field?: string): ApiError[] {
    const faults = this.refusal ? [this.refusal, ...this.refusal.innerErrors] : [];
    return faults.filter((fault) => this.fieldOf(fault) === field);
  }

  private isContested(name: string, current: string): boolean {
    return (
      this.changed([name]).length > 0 && ![this.text(SHOWN + name), this.text(name)].includes(withLineFeeds(current))
    );
  }

  private fieldOf({ code, parameters, definition }: ApiError): string | undefined {
    const field =
      FIELD_AT_FAULT[code] ?? (definition.status === 400 ? parameters[0]?.replace(/^.*\.|\[\d+]$/g, '') : undefined);
    return field && TYPED_FIELDS.includes(field) && this.values.has(field) ? field : undefined;
  }
}
