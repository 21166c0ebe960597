import type { JSX } from 'preact';
import { useVisit } from '../http/index.js';
import { Form } from './forms.js';
import { Link } from './links.js';
import { isOpenTo, SECTIONS, type Section } from './site-map.js';

const { start, templates, duties, modules, changes, commits, pending } = SECTIONS;
const { users, roles, assignments, grants, violations, upload, audit } = SECTIONS;

const GROUPS: Record<string, Section[]> = {
  Start: [start],
  Catalog: [templates, duties, modules],
  Review: [changes, commits, pending],
  Access: [users, roles, assignments, grants, violations],
  Audit: [audit],
  Upload: [upload],
};

export function Masthead({ current, icon }: { current: Section | undefined; icon: string }): JSX.Element {
  const visit = useVisit();
  const { session, browserToken } = visit.context;
  // To the section's list, since an id means something else in another company.
  const pathIn = (company: string): string => (current && isOpenTo(visit, current, company) ? current.path : '/');

  return (
    <header class="masthead">
      <div class="bar">
        <a class="brand" href={visit.href('/')}>
          <img src={icon} alt="" width="26" height="26" />
          Rolebook
        </a>
        {session && (
          <nav class="choices" aria-label="Company">
            {session.client.companies.map((company) => (
              <Link
                to={pathIn(company)}
                query={{ $db: company }}
                label={company}
                aria-current={company === visit.company}
              />
            ))}
          </nav>
        )}
        {session && browserToken && (
          <Form action="/console/sign-out" class="account">
            <span class="quiet">{session.client.name}</span>
            <button class="small">Sign out</button>
          </Form>
        )}
      </div>
      {session && <Tabs current={current} />}
    </header>
  );
}

/** A few groups, and beneath them the sections of the one that is open. */
function Tabs({ current }: { current: Section | undefined }): JSX.Element {
  const visit = useVisit();
  const groups = Object.entries(GROUPS)
    .map(([label, sections]): [string, Section[]] => [label, sections.filter((section) => isOpenTo(visit, section))])
    .filter(([, sections]) => sections.length > 0);
  const [, open = []] = groups.find(([, sections]) => current && sections.includes(current)) ?? [];
  return (
    <>
      <nav class="tabs" aria-label="Sections">
        {groups.map(([label, sections]) => (
          <Link to={sections[0]!.path} label={label} aria-current={sections === open} />
        ))}
      </nav>
      {open.length > 1 && (
        <div class="subtabs">
          <nav aria-label="In this section">
            {open.map((section) => (
              <Link to={section.path} label={section.label} aria-current={section === current} />
            ))}
          </nav>
        </div>
      )}
    </>
  );
}
