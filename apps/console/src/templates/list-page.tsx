import type { JSX } from 'preact';
import { api } from '#api';
import type { RoleTemplate } from '#contract';
import { listQuery, type View } from '../list-query.js';
import { Export, Views } from '../parts/filters.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { levelName, typeName } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { NEW_TEMPLATE_PATH, templatePath } from './paths.js';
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
    cell: (template) => <Named path={templatePath(template.roleTemplateId)} {...template} />,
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
  const { label, path } = SECTIONS.templates;
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name', views: VIEWS });
  const { roleTemplates, paging } = await visit.ask(api.templates.list, [], { query });

  const empty = (
    <Empty title={`No role templates in ${visit.company} yet`}>
      A role template is a named set of duties. Create one, upload a spreadsheet, or promote a commit from another
      company.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.templates}>
      <Heading title={label} about={`The working copies in ${visit.company}.`}>
        <Export path={path} query={query} />
        {visit.maySubmit(api.templates.create) && (
          <a class="button primary" href={visit.href(NEW_TEMPLATE_PATH)}>
            New role template
          </a>
        )}
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by name" />
        {visit.may(api.repository.changes) && <Views path={path} views={VIEWS} />}
      </div>
      <Table path={path} order="Name" columns={COLUMNS} items={roleTemplates} paging={paging} empty={empty} />
    </Layout>
  );
}
