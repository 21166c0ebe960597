import type { JSX } from 'preact';
import { useVisit, type Visit } from '../visit.js';
import { Form } from './forms.js';

export const SECTIONS = {
  templates: { label: 'Role templates', path: '/system/role-templates', operation: 'listTemplates' },
  duties: { label: 'Duties', path: '/system/duties', operation: 'listDuties' },
  modules: { label: 'Modules', path: '/system/modules', operation: 'listModules' },
  changes: { label: 'Changes', path: '/system/repository/changes', operation: 'listChanges' },
  commits: { label: 'Commits', path: '/system/repository/commits', operation: 'listCommits' },
  pending: { label: 'Pending deployments', path: '/system/repository/pending-deployments', operation: 'listPending' },
} as const;

export type Section = (typeof SECTIONS)[keyof typeof SECTIONS];

export const sectionsOpenTo = (visit: Visit): Section[] =>
  Object.values(SECTIONS).filter(({ operation }) => visit.may(operation));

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
                href={visit.href(current && visit.may(current.operation, company) ? current.path : '/', {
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
      {session && (
        <nav class="tabs" aria-label="Sections">
          {sectionsOpenTo(visit).map((section) => (
            <a href={visit.href(section.path)} aria-current={section === current}>
              {section.label}
            </a>
          ))}
        </nav>
      )}
    </header>
  );
}
