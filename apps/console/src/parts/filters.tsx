import type { ComponentChildren, JSX } from 'preact';
import { startOfList, type View } from '../list-query.js';
import { useVisit, type Parameters } from '../visit.js';
import { Options, Suggestions, type Option } from './fields.js';
import { Hidden } from './forms.js';

interface FiltersProps {
  path: string;
  action: string;
  /** What the page's link has besides the fields, and must keep. */
  kept?: Parameters;
  children: ComponentChildren;
}

/** A form that only asks for its page again, with other parameters. */
export function Filters({ path, action, kept, children }: FiltersProps): JSX.Element {
  const visit = useVisit();
  const { $filter, $orderby, $top } = startOfList(visit);
  return (
    <form class="card padded fields" action={visit.href(path, { $db: undefined })}>
      <Hidden values={{ $db: visit.company, $filter, $orderby, $top, ...kept }} />
      {children}
      <button>{action}</button>
    </form>
  );
}

interface QueryFieldProps {
  name: string;
  label: string;
  type?: 'text' | 'date' | 'time';
  /** Default: the parameter of that name. */
  value?: string;
  options?: Option[];
  suggestions?: string[];
}

export function QueryField({ name, label, type = 'text', value, options, suggestions }: QueryFieldProps): JSX.Element {
  const chosen = value ?? useVisit().parameter(name) ?? '';
  const id = `query-${name}`;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {options ? (
        <select id={id} name={name}>
          <Options options={options} chosen={chosen} />
        </select>
      ) : (
        <input id={id} name={name} type={type} value={chosen} list={suggestions && `${id}-list`} autocomplete="off" />
      )}
      {suggestions && <Suggestions id={`${id}-list`} values={suggestions} />}
    </div>
  );
}

export function Views({ path, views }: { path: string; views: View[] }): JSX.Element {
  const visit = useVisit();
  return (
    <nav class="choices" aria-label="Show">
      {views.map(({ label, show }) => (
        <a href={visit.href(path, { ...startOfList(visit), show })} aria-current={show === visit.parameter('show')}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** All rows of the list that a page shows part of. `query` is the one that the page asked the API with. */
export function Export({ path, query }: { path: string; query: Parameters }): JSX.Element {
  const whole = { $top: undefined, $skip: undefined, $pageKey: undefined, $inlinecount: undefined };
  return (
    <a class="button" href={useVisit().href(path, { ...query, ...whole, $format: 'csv' })}>
      Export CSV
    </a>
  );
}
