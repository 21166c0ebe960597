import type { ListField } from '#read-model';
import { ApiError } from '../errors/api-error.js';

/** A list's fields, as one caller may name them. */
export class FieldNames {
  constructor(
    private readonly fields: Record<string, ListField>,
    private readonly seesRepository: boolean,
  ) {}

  get visible(): string[] {
    return Object.keys(this.fields).filter((name) => this.seesRepository || !this.fields[name]!.isRepository);
  }

  find(name: string): ListField | undefined {
    const field = Object.entries(this.fields).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
    // Filtering or sorting on a withheld field would give its value away.
    if (field?.isRepository && !this.seesRepository) throw new ApiError('permissionMissing', ['repository:read']);
    return field;
  }
}
