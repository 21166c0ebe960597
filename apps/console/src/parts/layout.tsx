import type { ComponentChildren, JSX } from 'preact';
import { ASSETS_VERSION } from '../assets/assets.controller.js';
import { NOTICES, useVisit } from '../http/index.js';
import { Link } from './links.js';
import { Masthead } from './masthead.js';
import type { Section } from './site-map.js';

interface LayoutProps {
  title: string;
  section?: Section;
  children: ComponentChildren;
}

export function Layout({ title, section, children }: LayoutProps): JSX.Element {
  const visit = useVisit();
  const asset = (name: string): string => visit.href(`/console/${name}`, { $db: undefined, v: ASSETS_VERSION });
  // No field shows a filter that came with the link, and the reader must not take part of a list for all of it.
  const filter = visit.parameter('$filter');
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{[title, visit.company, 'Rolebook'].filter(Boolean).join(' · ')}</title>
        <link rel="stylesheet" href={asset('console.css')} />
        <link rel="icon" href={asset('icon.svg')} />
      </head>
      <body>
        <a class="skip" href="#main">
          Skip to the content
        </a>
        <Masthead current={section} icon={asset('icon.svg')} />
        <main id="main">
          <Outcome />
          {section && filter && (
            <p class="notice">
              This page shows only what matches <code>{filter}</code>
            </p>
          )}
          {children}
        </main>
        {visit.context.session && <footer>Dates and times are in {visit.timeZone}.</footer>}
      </body>
    </html>
  );
}

/** How the last form went. */
function Outcome(): JSX.Element | null {
  const visit = useVisit();
  const { form } = visit;
  if (!form.refusal) {
    const notice = NOTICES.get(visit.parameter('done'));
    return notice ? (
      <p class="notice good" role="status">
        {notice}
      </p>
    ) : null;
  }

  const faults = form.faults();
  return (
    <div class="notice bad" role="alert">
      <strong>{form.isStale ? 'The page was out of date, so nothing was changed.' : 'That did not go through.'}</strong>
      {faults.length === 0 && <p>See the marked fields below.</p>}
      {faults.map(({ message, definition }) => (
        <p>
          {message} <small>(error {definition.id})</small>
        </p>
      ))}
      {form.isStale && <p>This page shows how things stand now. Look it over, then try again.</p>}
    </div>
  );
}

interface HeadingProps {
  title: string;
  about?: ComponentChildren;
  /** The page above this one. */
  parent?: { label: string; path: string };
  /** The page's actions. */
  children?: ComponentChildren;
}

export function Heading({ title, about, parent, children }: HeadingProps): JSX.Element {
  return (
    <div class="heading">
      <div>
        {parent && <Link class="parent" to={parent.path} label={parent.label} />}
        <h1>{title}</h1>
        {about && <p class="quiet">{about}</p>}
      </div>
      <div class="actions">{children}</div>
    </div>
  );
}

export function Subheading({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="toolbar spaced">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

interface FactsProps {
  facts: Record<string, ComponentChildren>;
  layout?: keyof typeof FACTS_CLASSES;
}

const FACTS_CLASSES = { firstOnItsOwnRow: 'facts led', row: 'facts', column: 'pairs' };

export function Facts({ facts, layout = 'firstOnItsOwnRow' }: FactsProps): JSX.Element {
  return (
    <dl class={FACTS_CLASSES[layout]}>
      {Object.entries(facts).map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value ?? <span class="quiet">None</span>}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="card empty">
      <strong>{title}</strong>
      <p class="quiet">{children}</p>
    </div>
  );
}
