import type { JSX } from 'preact';
import { api } from '#api';
import type { RoleTemplate } from '#contract';
import type { Visit } from '../http/visit.js';
import { Empty } from '../parts/layout.js';
import { LinkButton } from '../parts/links.js';
import { readList, type View } from '../parts/list-query.js';
import { LEVEL_COLUMN, ListPage, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/site-map.js';
import { typeName } from '../parts/wording.js';
import { TEMPLATE_COLUMN, TemplateBadges } from './template-parts.js';

const VIEWS: View[] = [
  { label: 'All' },
  { label: 'Changed', show: 'changed', filter: 'IsChanged eq true' },
  { label: 'Pending', show: 'pending', filter: 'IsPendingDeployment eq true' },
];

const COLUMNS: Column<RoleTemplate>[] = [
  TEMPLATE_COLUMN,
  { ...LEVEL_COLUMN, class: 'wide-only' },
  { label: 'Type', sortBy: 'Type', class: 'wide-only', cell: ({ type }) => typeName(type) },
  { label: 'Module', class: 'wide-only', cell: ({ requiredModule }) => requiredModule.name },
  { label: 'Id', sortBy: 'RoleTemplateId', class: 'wide-only', cell: ({ roleTemplateId }) => roleTemplateId },
  { label: 'Status', sortBy: 'Status', cell: (template) => <TemplateBadges template={template} /> },
];

export async function templateListPage(visit: Visit): Promise<JSX.Element> {
  const section = SECTIONS.templates;
  const options = { path: section.path, order: 'Name', searchIn: 'Name', views: VIEWS };
  const list = await readList(visit, api.templates.list, [], options);
  const create = <LinkButton look="primary" label="New role template" to="/console/role-templates/new" />;

  return (
    <ListPage
      section={section}
      about={`The working copies in ${visit.company}.`}
      create={visit.maySubmit(api.templates.create) && create}
      search="Search by name"
      views={visit.may(api.repository.changes) ? VIEWS : []}
      list={list}
      columns={COLUMNS}
    >
      <Empty title={`No role templates in ${visit.company} yet`}>
        A role template is a named set of duties. Create one, upload a spreadsheet, or promote a commit from another
        company.
      </Empty>
    </ListPage>
  );
}
