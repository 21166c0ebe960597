import type { JSX } from 'preact';
import { api } from '#api';
import type { RoleTemplate } from '#contract';
import type { Visit } from '../http/index.js';
import { BY_NAME, Empty, LEVEL_COLUMN, ListPage, readSection, SECTIONS, typeName } from '../parts/index.js';
import type { Column, View } from '../parts/index.js';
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
  const list = await readSection(visit, SECTIONS.templates, { ...BY_NAME, views: VIEWS });
  const about = `The working copies in ${visit.company}.`;
  const views = visit.may(api.repository.changes) ? VIEWS : [];
  const create = { label: 'New role template', needs: api.templates.create };
  return (
    <ListPage list={list} about={about} create={create} views={views} columns={COLUMNS}>
      <Empty title={`No role templates in ${visit.company} yet`}>
        A role template is a named set of duties. Create one, upload a spreadsheet, or promote a commit from another
        company.
      </Empty>
    </ListPage>
  );
}
