import type { ComponentChildren, JSX } from 'preact';
import { entriesOf, FORM_TOKEN, formTokenFor, SHOWN, useVisit, type Parameters } from '../http/index.js';
import { LinkButton } from './links.js';
import { startOfList } from './list-query.js';

interface FormProps {
  /** Default: the path of the page. */
  action?: string;
  query?: Parameters;
  hidden?: Parameters;
  /** Marks of the state that the page shows, such as its ETag. See `Submission.seen`. */
  seen?: Record<string, string | undefined>;
  /** For a form that sends only what is changed: the fields' texts as the page has them. See `Submission.changed`. */
  shown?: Record<string, string>;
  /** What the form's token is derived from, if not the session's cookie. */
  cookie?: string;
  enctype?: 'multipart/form-data';
  class?: string;
  children: ComponentChildren;
}

export function Form(props: FormProps): JSX.Element {
  const { action, query, hidden, seen = {}, shown = {}, cookie, children, ...attributes } = props;
  const visit = useVisit();
  const { form, context } = visit;
  return (
    // After Back, a browser would fill in the old values beside the fresh `shown`, and they would be saved as edits.
    <form method="post" action={visit.href(action ?? visit.path, query)} autocomplete="off" {...attributes}>
      <Hidden values={{ [FORM_TOKEN]: formTokenFor(cookie ?? context.browserToken!), ...form.seen(seen), ...hidden }} />
      {Object.entries(shown).map(([name, text]) => (
        <input type="hidden" name={SHOWN + name} value={form.text(SHOWN + name) ?? text} />
      ))}
      {children}
    </form>
  );
}

export const Hidden = ({ values }: { values: Parameters }): JSX.Element[] =>
  entriesOf(values).map(([name, value]) => <input type="hidden" name={name} value={value} />);

/** A button that asks first. A disclosure does that without a script. */
export function Confirm({ label, children, ...form }: FormProps & { label: string; action: string }): JSX.Element {
  return (
    <details class="confirm">
      <summary class="button small">{label}…</summary>
      <Form {...form}>
        <p>{children}</p>
        <button class="danger">{label}</button>
      </Form>
    </details>
  );
}

interface Buttons {
  /** The label of the button that sends the form. */
  submit: string;
  cancelTo: string;
}

export function SubmitOrCancel({ submit, cancelTo }: Buttons): JSX.Element {
  return (
    <div class="actions">
      <button class="primary">{submit}</button>
      <LinkButton label="Cancel" to={cancelTo} />
    </div>
  );
}

interface FormCardProps extends FormProps, Buttons {
  isWide?: boolean;
}

/** The usual form: a card of fields, with its buttons beneath. */
export function FormCard({ submit, cancelTo, isWide, children, ...form }: FormCardProps): JSX.Element {
  return (
    <Form {...form} class={isWide ? 'card padded' : 'card padded narrow'}>
      {children}
      <SubmitOrCancel submit={submit} cancelTo={cancelTo} />
    </Form>
  );
}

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
