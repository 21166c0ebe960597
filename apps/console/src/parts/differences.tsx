import type { ComponentChildren, JSX } from 'preact';
import type { AuditDifference as Difference, ObjectImportReport } from '#contract';
import { counted } from '#runtime';
import { authorNames, levelName, NOUNS, Time, typeName } from './wording.js';

/** What the two columns are called. */
type Sides = [from: string, to: string];

const LABELS: Partial<Record<string, string>> = {
  requiredUserLevel: 'User level',
  moduleId: 'Module',
  dutyIds: 'Duties',
  mobilePhone: 'Phone',
  validTo: 'Ends',
  templateCount: 'Templates',
  dutyCount: 'Duties',
  moduleCount: 'Modules',
};

const TIMES = ['validFrom', 'validTo'];

/** Any other field is called as the API calls it: `firstName` is "First name". */
const labelOf = (field: string): string =>
  LABELS[field] ?? field[0]!.toUpperCase() + field.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** `children` are its rows: a heading, and a cell for each side. */
export function SideBySide({ heads, children }: { heads: string[]; children: ComponentChildren }): JSX.Element {
  return (
    <table class="differences">
      <thead>
        <tr>
          {heads.map((head) => (
            <th scope="col">{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Differences({ differences, sides }: { differences: Difference[]; sides: Sides }): JSX.Element | null {
  if (differences.length === 0) return null;
  return (
    <SideBySide heads={['Field', ...sides]}>
      {differences.map(({ field, from, to, fromNames, toNames }) => (
        <tr>
          <th scope="row">{labelOf(field)}</th>
          <Side mark="del" field={field} value={from} names={fromNames} other={to} />
          <Side mark="ins" field={field} value={to} names={toNames} other={from} />
        </tr>
      ))}
    </SideBySide>
  );
}

/** For what had no earlier state, such as a commit. */
export const factsIn = (differences: Difference[]): Record<string, ComponentChildren> =>
  Object.fromEntries(differences.map(({ field, to }) => [labelOf(field), worded(field, to as string)]));

interface SideProps {
  mark: 'del' | 'ins';
  field: Difference['field'];
  value: Difference['from'];
  names: string[] | undefined;
  other: Difference['from'];
}

/** Of a list, only what the other side lacks is named: one new duty or permission must stand out among a thousand. */
function Side({ mark: Mark, field, value, names = [], other }: SideProps): JSX.Element {
  if (value === null || (Array.isArray(value) && value.length === 0)) return <td class="quiet">None</td>;
  if (!Array.isArray(value))
    return (
      <td>
        <Mark>{field === 'userLevel' ? levelName(value as number) : (names[0] ?? worded(field, value))}</Mark>
      </td>
    );

  const shared = new Set<unknown>(other as unknown[]);
  const all = field === 'permissions' ? (value as string[]) : names;
  const own = all.filter((_, index) => !shared.has(value[index])).sort((a, b) => a.localeCompare(b));
  const unchanged = value.length - own.length;
  return (
    <td>
      <Marked mark={Mark} values={own} />
      {unchanged > 0 && (
        <small>
          {field === 'permissions' ? counted(unchanged, 'permission') : counted(unchanged, 'duty', 'duties')} unchanged
        </small>
      )}
    </td>
  );
}

const MAX_UNFOLDED = 20;

/** A duty may have thousands of permissions. The rest are one click away, as lines of one mark. */
export function Marked({ mark: Mark, values }: { mark: 'del' | 'ins' | 'mark'; values: string[] }): JSX.Element {
  const rest = values.slice(MAX_UNFOLDED);
  return (
    <>
      {values.slice(0, MAX_UNFOLDED).map((value) => (
        <Mark>{value}</Mark>
      ))}
      {rest.length > 0 && (
        <details class="more">
          <summary>And {rest.length.toLocaleString('en')} more</summary>
          <Mark>{rest.join('\n')}</Mark>
        </details>
      )}
    </>
  );
}

function worded(field: Difference['field'], value: string | number | boolean): ComponentChildren {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string') return TIMES.includes(field) ? <Time time={value} /> : value;
  return field === 'type' ? typeName(value) : field === 'requiredUserLevel' ? levelName(value) : value;
}

interface ChangeCardProps {
  change: ObjectImportReport['changes'][number];
  sides: Sides;
  /** In place of the object's plain name. */
  title?: ComponentChildren;
  /** Shown at the end of the card's head. */
  children?: ComponentChildren;
}

export function ChangeCard({ change, sides, title = change.name, children }: ChangeCardProps): JSX.Element {
  return (
    <article class="card">
      <div class="card-head">
        <h2>{title}</h2>
        {change.objectType !== 'roleTemplate' && <span class="badge">{NOUNS[change.objectType]}</span>}
        <span class={`badge ${change.kind}`}>{change.kind}</span>
        {change.authors.length > 0 && <small>by {authorNames(change.authors)}</small>}
        <div class="actions">{children}</div>
      </div>
      <Differences differences={change.differences} sides={sides} />
    </article>
  );
}
