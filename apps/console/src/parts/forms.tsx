import type { ComponentChildren, JSX } from 'preact';
import { FORM_TOKEN, formTokenFor } from '../form-guard.js';
import { SHOWN } from '../submission.js';
import { entriesOf, useVisit, type Parameters } from '../visit.js';

interface FormProps {
  action: string;
  query?: Parameters;
  hidden?: Parameters;
  /** For a form that sends only what is changed: the fields' texts as the page has them. See `Submission.changed`. */
  shown?: Record<string, string>;
  /** What the form's token is derived from, if not the session's cookie. */
  cookie?: string;
  enctype?: 'multipart/form-data';
  class?: string;
  children: ComponentChildren;
}

export function Form({ action, query, hidden, shown = {}, cookie, children, ...attributes }: FormProps): JSX.Element {
  const visit = useVisit();
  return (
    // After Back, a browser would fill in the old values beside the fresh `shown`, and they would be saved as edits.
    <form method="post" action={visit.href(action, query)} autocomplete="off" {...attributes}>
      <Hidden values={{ [FORM_TOKEN]: formTokenFor(cookie ?? visit.context.browserToken!), ...hidden }} />
      {Object.entries(shown).map(([name, text]) => (
        <input type="hidden" name={SHOWN + name} value={visit.form.text(SHOWN + name) ?? text} />
      ))}
      {children}
    </form>
  );
}

export function Hidden({ values }: { values: Parameters }): JSX.Element {
  return (
    <>
      {entriesOf(values).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
    </>
  );
}

interface ConfirmProps extends Pick<FormProps, 'action' | 'hidden' | 'children'> {
  label: string;
}

/** A button that asks first. A disclosure does that without a script. */
export function Confirm({ label, children, ...form }: ConfirmProps): JSX.Element {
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

export function SubmitOrCancel({ label, cancelTo }: { label: string; cancelTo: string }): JSX.Element {
  return (
    <div class="actions">
      <button class="primary">{label}</button>
      <a class="button" href={useVisit().href(cancelTo)}>
        Cancel
      </a>
    </div>
  );
}
