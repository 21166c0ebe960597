import { WireError } from '../wire-error.js';
import type { ListField, SqlValue } from './list-source.js';

/** A list's fields, as one caller may name them. */
export class FieldNames {
  constructor(
    private readonly fields: Record<string, ListField>,
    private readonly may: (permission: string) => boolean,
    /** Of a date, or of a time without an offset. */
    readonly timeZone = 'UTC',
  ) {}

  get visible(): string[] {
    return Object.keys(this.fields).filter((name) => !this.isWithheld(this.fields[name]!));
  }

  get sortable(): string[] {
    return this.visible.filter((name) => !this.fields[name]!.eachOf);
  }

  /** The named filters. */
  get keys(): string[] {
    return Object.keys(this.fields).filter((name) => this.fields[name]!.isKey);
  }

  /** What the list keeps to, given the fields that its filter names. */
  defaultsBeside(named: Set<ListField>): string[] {
    return Object.values(this.fields).flatMap((field) => (named.has(field) ? [] : (field.unlessNamed ?? [])));
  }

  get identity(): string[] {
    const marked = this.visible.filter((name) => this.fields[name]!.isIdentity);
    return marked.length > 0 ? marked : this.visible.slice(0, 1);
  }

  find(name: string): ListField | undefined {
    const field = Object.entries(this.fields).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
    // Filtering or sorting on a withheld field would give its value away.
    if (field && this.isWithheld(field)) throw new WireError('permissionMissing', [field.needs!]);
    return field;
  }

  assertMayAskFor({ withheld }: ListField, values: SqlValue[]): void {
    if (withheld && values.some((value) => withheld.values.includes(value)) && !this.may(withheld.needs)) {
      throw new WireError('permissionMissing', [withheld.needs]);
    }
  }

  private isWithheld({ needs }: ListField): boolean {
    return needs !== undefined && !this.may(needs);
  }
}
