import type { JSX } from 'preact';
import { api } from '#api';
import type { RoleTemplate } from '#contract';
import { listQuery } from '../list-query.js';
import { Subheading } from '../parts/layout.js';
import { Empty, Named, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { templatePath } from '../templates/paths.js';
import { Badges } from '../templates/template-parts.js';
import type { Visit } from '../visit.js';
import { conflictsPath, dutyPath } from './paths.js';

const HOLDER_COLUMNS: Column<RoleTemplate>[] = [
  { label: 'Role template', sortBy: 'Name', cell: (one) => <Named path={templatePath(one.roleTemplateId)} {...one} /> },
  { label: 'Status', cell: (template) => <Badges template={template} /> },
];

/** What a duty's page shows that a module's does not: its conflicts, and the templates that hold it. */
export async function dutyRelations(visit: Visit, id: number): Promise<JSX.Element> {
  const { duties } = await visit.ask(api.queries.dutyChoices, [], { query: { $filter: `DutyId eq ${id}` } });
  const rivals = duties[0]?.rivals ?? [];
  const query = listQuery(visit, { order: 'Name', filter: `DutyId eq ${id}` });
  const { roleTemplates, paging } = await visit.ask(api.templates.list, [], { query });
  const empty = <Empty title="No role template holds it">Open a role template and choose its duties.</Empty>;
  return (
    <>
      <Subheading title="Conflicts with">
        {visit.maySubmit(api.duties.update) && (
          <a class="button" href={visit.href(conflictsPath(id))}>
            Choose conflicts
          </a>
        )}
      </Subheading>
      {rivals.length === 0 ? (
        <p class="card padded quiet">None in the working copy.</p>
      ) : (
        <ul class="card padded chips">
          {rivals.map(({ dutyId, name }) => (
            <li>
              <a href={visit.href(dutyPath(dutyId))}>{name}</a>
            </li>
          ))}
        </ul>
      )}
      <small class="block">A change to the conflicts counts once it is deployed or promoted.</small>
      <Subheading title="Held by">
        {visit.may(api.grants.list) && (
          <a class="button" href={visit.href(SECTIONS.grants.path, { $filter: `DutyId eq ${id}` })}>
            Users who have it
          </a>
        )}
      </Subheading>
      <Table
        path={dutyPath(id)}
        order="Name"
        columns={HOLDER_COLUMNS}
        items={roleTemplates}
        paging={paging}
        empty={empty}
      />
    </>
  );
}
