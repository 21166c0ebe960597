import type { JSX } from 'preact';
import type { NamedObject } from '#contract';
import { useVisit, type Parameters } from '../http/index.js';
import { dutyPath, historyPath } from './site-map.js';

interface LinkProps {
  label: string | null;
  to: string;
  query?: Parameters;
  class?: string;
  autofocus?: boolean;
  'aria-label'?: string;
  'aria-current'?: boolean;
}

/** To a path of this service, in the same company. */
export function Link({ label, to, query, class: style, ...attributes }: LinkProps): JSX.Element {
  return (
    <a class={style} href={useVisit().href(to, query)} {...attributes}>
      {label}
    </a>
  );
}

export function LinkButton({ look, ...link }: LinkProps & { look?: 'primary' | 'small' | false }): JSX.Element {
  return <Link class={look ? `button ${look}` : 'button'} {...link} />;
}

/** A name, with its description beneath. */
export function Named(props: { to: string; name: string; description?: string | null }): JSX.Element {
  const { to, name, description } = props;
  return (
    <>
      <Link class="name" to={to} label={name} />
      {description && <small class="excerpt">{description}</small>}
    </>
  );
}

/** The items of a list with the class `chips`. */
export const DutyChips = ({ duties }: { duties: { dutyId: number; name: string }[] }): JSX.Element[] =>
  duties.map(({ dutyId, name }) => (
    <li>
      <Link to={dutyPath(dutyId)} label={name} />
    </li>
  ));

/** To an object's history, which outlives the object. */
export function HistoryLink({ objectType: type, objectId: id, name }: NamedObject): JSX.Element {
  return <Link to={historyPath({ type, id })} label={name} />;
}
