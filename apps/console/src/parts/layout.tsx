import type { ComponentChildren, JSX } from 'preact';
import { ASSETS_VERSION } from '../assets/assets.js';
import { useVisit } from '../visit.js';
import { Masthead } from './masthead.js';
import { Outcome } from './outcome.js';
import type { Section } from './sections.js';

interface LayoutProps {
  title: string;
  section?: Section;
  children: ComponentChildren;
}

export function Layout({ title, section, children }: LayoutProps): JSX.Element {
  const visit = useVisit();
  const asset = (name: string): string => visit.href(`/console/${name}`, { $db: undefined, v: ASSETS_VERSION });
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
          {section && <LinkedFilter />}
          {children}
        </main>
        {visit.context.session && <footer>Dates and times are in {visit.timeZone}.</footer>}
      </body>
    </html>
  );
}

/** No field shows a filter that came with the link, and the reader must not take part of a list for all of it. */
function LinkedFilter(): JSX.Element | null {
  const filter = useVisit().parameter('$filter');
  return filter ? (
    <p class="notice">
      This page shows only what matches <code>{filter}</code>
    </p>
  ) : null;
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
  const visit = useVisit();
  return (
    <div class="heading">
      <div>
        {parent && (
          <a class="parent" href={visit.href(parent.path)}>
            {parent.label}
          </a>
        )}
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

/** The first has a row of its own, for a description, unless `isOneRow`. */
export function Facts({
  facts,
  isOneRow,
}: {
  facts: Record<string, ComponentChildren>;
  isOneRow?: boolean;
}): JSX.Element {
  return (
    <dl class={isOneRow ? 'facts' : 'facts led'}>
      {Object.entries(facts).map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value ?? <span class="quiet">None</span>}</dd>
        </div>
      ))}
    </dl>
  );
}
