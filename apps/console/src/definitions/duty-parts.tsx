import type { JSX } from 'preact';
import type { DutyChoice } from '#api';
import type { RoleTemplate } from '#contract';
import { listQuery } from '../list-query.js';
import { dutyChoices, DutyTicks, type Remark } from '../parts/duty-ticks.js';
import { Heading, Layout, Subheading } from '../parts/layout.js';
import { Empty, Named, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { formsPath, objectPath } from '../repository/paths.js';
import { templatePath } from '../templates/paths.js';
import { Badges } from '../templates/template-parts.js';
import type { Visit } from '../visit.js';

export const dutyPath = (id: number): string => objectPath({ type: 'duty', id });

const conflictsPath = (id: number): string => `${formsPath('duty')}/${id}/conflicts`;

const HOLDER_COLUMNS: Column<RoleTemplate>[] = [
  { label: 'Role template', sortBy: 'Name', cell: (one) => <Named path={templatePath(one.roleTemplateId)} {...one} /> },
  { label: 'Status', cell: (template) => <Badges template={template} /> },
];

/** What a duty's page shows that a module's does not: its conflicts, and the templates that hold it. */
export async function dutyRelations(visit: Visit, id: number): Promise<JSX.Element> {
  const { duties } = await visit.ask('listDutyChoices', [], { query: { $filter: `DutyId eq ${id}` } });
  const rivals = duties[0]?.rivals ?? [];
  const query = listQuery(visit, { order: 'Name', filter: `DutyId eq ${id}` });
  const { roleTemplates, paging } = await visit.ask('listTemplates', [], { query });
  const empty = <Empty title="No role template holds it">Open a role template and choose its duties.</Empty>;
  return (
    <>
      <Subheading title="Conflicts with">
        {visit.maySubmit('updateDuty') && (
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
        {visit.may('listGrants') && (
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

export async function conflictsPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require('updateDuty');
  const { duty, etag } = await visit.ask('readDuty', [id]);
  const choices = await dutyChoices(visit);

  function remarkOn({ dutyId, conflictsWith }: DutyChoice): Remark | undefined {
    if (dutyId === id) return { kind: 'barred', text: 'This duty itself' };
    return conflictsWith.includes(id)
      ? { kind: 'barred', text: 'Already conflicts with it. To change that, open that duty' }
      : undefined;
  }
  return (
    <Layout title={`Conflicts of ${duty.name}`} section={SECTIONS.duties}>
      <Heading
        title="Choose conflicts"
        parent={{ label: duty.name, path: dutyPath(id) }}
        about="Tick the duties that one person must not hold together with this one."
      />
      <DutyTicks
        path={conflictsPath(id)}
        cancelTo={dutyPath(id)}
        etag={etag!}
        choices={choices}
        stored={duty.conflictsWith}
        remarkOn={remarkOn}
      />
    </Layout>
  );
}
