import { ApiError } from '#contract';
import type { RecordedEvent } from '#event-log';
import { compileFilter, FieldNames, type ListField } from '#rambase';
import type { Call } from '../http/index.js';

export const WITHOUT_PEOPLE = "Type ne 'User*,Assignment*'";

const TYPE: ListField = { type: 'text', sql: 'lower(type)', unfolded: 'type' };
const FIELDS = new FieldNames({ Type: TYPE }, () => true);

/** Which events one reader asks for, and which of them it may have. */
export class EventFilter {
  /** It leaves nothing out, and refuses nothing. */
  readonly passesAll: boolean;
  private readonly condition: ReturnType<typeof compileFilter>;
  private readonly wantedTypes = new Map<string, boolean>();

  constructor(
    private readonly call: Call,
    filter: string | undefined,
  ) {
    this.condition = compileFilter(filter, FIELDS);
    this.passesAll = !this.condition && call.seesPeople;
  }

  /** SQLite judges each type once, so that a filter means here what it means in any list. */
  wants({ type }: RecordedEvent): boolean {
    const { condition, wantedTypes } = this;
    if (condition && !wantedTypes.has(type)) {
      const query = `SELECT 1 FROM (SELECT ? AS type) WHERE ${condition.sql}`;
      const rows = this.call.store.follower.projection.read(({ sql }) => sql.rows(query, type, ...condition.values));
      wantedTypes.set(type, rows.length > 0);
    }
    return wantedTypes.get(type) ?? true;
  }

  /** To leave such an event out in silence would hide a revocation from a reader that keeps a copy. */
  refusalOf({ sequence, data }: RecordedEvent): ApiError | undefined {
    if (!('subjectUserId' in data) || this.call.seesPeople) return undefined;
    return new ApiError('eventAboutPeople', ['access:read', sequence, WITHOUT_PEOPLE]);
  }
}
