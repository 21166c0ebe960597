import { WireError } from '../wire-error.js';
import type { ListField } from './list-source.js';

/** A list's fields, as one caller may name them. */
export class FieldNames {
  constructor(
    private readonly fields: Record<string, ListField>,
    private readonly may: (permission: string) => boolean,
  ) {}

  get visible(): string[] {
    return Object.keys(this.fields).filter((name) => !this.isWithheld(this.fields[name]!));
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

  private isWithheld({ needs }: ListField): boolean {
    return needs !== undefined && !this.may(needs);
  }
}
