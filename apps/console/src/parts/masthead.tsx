import type { JSX } from 'preact';
import { useVisit } from '../visit.js';
import { Form } from './forms.js';
import { groupsOpenTo, isOpenTo, type Section } from './sections.js';

export function Masthead({ current, icon }: { current: Section | undefined; icon: string }): JSX.Element {
  const visit = useVisit();
  const { session, browserToken } = visit.context;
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
              // To the section's list, since an id means something else in another company.
              <a
                href={visit.href(current && isOpenTo(visit, current, company) ? current.path : '/', {
                  $db: company,
                })}
                aria-current={company === visit.company}
              >
                {company}
              </a>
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
  const groups = groupsOpenTo(visit);
  const [, open = []] = groups.find(([, sections]) => current && sections.includes(current)) ?? [];
  return (
    <>
      <nav class="tabs" aria-label="Sections">
        {groups.map(([label, sections]) => (
          <a href={visit.href(sections[0]!.path)} aria-current={sections === open}>
            {label}
          </a>
        ))}
      </nav>
      {open.length > 1 && (
        <div class="subtabs">
          <nav aria-label="In this section">
            {open.map((section) => (
              <a href={visit.href(section.path)} aria-current={section === current}>
                {section.label}
              </a>
            ))}
          </nav>
        </div>
      )}
    </>
  );
}
