import type { JSX } from 'preact';
import { api } from '#api';
import type { RoleTemplate } from '#contract';
import type { Visit } from '../http/visit.js';
import { Empty } from '../parts/layout.js';
import { LinkButton, Named } from '../parts/links.js';
import { readList, type View } from '../parts/list-query.js';
import { ListPage, type Column } from '../parts/lists.js';
import { SECTIONS, templatePath } from '../parts/site-map.js';
import { levelName, typeName } from '../parts/wording.js';
import { Badges } from './template-parts.js';

const VIEWS: View[] = [
  { label: 'All' },
  { label: 'Changed', show: 'changed', filter: 'IsChanged eq true' },
  { label: 'Pending', show: 'pending', filter: 'IsPendingDeployment eq true' },
];

const COLUMNS: Column<RoleTemplate>[] = [
  {
    label: 'Name',
    sortBy: 'Name',
    cell: (template) => <Named to={templatePath(template.roleTemplateId)} {...template} />,
  },
  {
    label: 'User level',
    sortBy: 'RequiredUserLevel',
    class: 'wide-only',
    cell: (template) => levelName(template.requiredUserLevel),
  },
  { label: 'Type', sortBy: 'Type', class: 'wide-only', cell: ({ type }) => typeName(type) },
  { label: 'Module', class: 'wide-only', cell: ({ requiredModule }) => requiredModule.name },
  { label: 'Id', sortBy: 'RoleTemplateId', class: 'wide-only', cell: ({ roleTemplateId }) => roleTemplateId },
  { label: 'Status', sortBy: 'Status', cell: (template) => <Badges template={template} /> },
];

export async function templateListPage(visit: Visit): Promise<JSX.Element> {
  const section = SECTIONS.templates;
  const list = await readList(visit, api.templates.list, [], {
    path: section.path,
    order: 'Name',
    searchIn: 'Name',
    views: VIEWS,
  });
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
