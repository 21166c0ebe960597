import type { JSX } from 'preact';
import { api, Id, type DutyChoice } from '#api';
import type { RoleTemplate } from '#contract';
import { ConsoleController, CurrentVisit, FormAt, PageAt, SAVED, type Visit } from '../http/index.js';
import { DutyChips, dutyPath, Empty, Heading, Layout, LinkButton, readList, SECTIONS } from '../parts/index.js';
import { Subheading, Table, type Column } from '../parts/index.js';
import { dutyTicks, tickedIn, type Remark } from '../templates/duty-ticks.js';
import { TEMPLATE_COLUMN, TemplateBadges } from '../templates/template-parts.js';

const HOLDER_COLUMNS: Column<RoleTemplate>[] = [
  { ...TEMPLATE_COLUMN, label: 'Role template' },
  { label: 'Status', cell: (template) => <TemplateBadges template={template} /> },
];

/** What a duty's page shows that a module's does not: its conflicts, and the templates that hold it. */
export async function dutyRelations(visit: Visit, id: number): Promise<JSX.Element> {
  const $filter = `DutyId eq ${id}`;
  const { duties } = await visit.ask(api.queries.dutyChoices, [], { query: { $filter } });
  const rivals = duties[0]?.rivals ?? [];
  const holders = await readList(visit, api.templates.list, [], { path: dutyPath(id), order: 'Name', filter: $filter });

  return (
    <>
      <Subheading title="Conflicts with">
        {visit.maySubmit(api.duties.update) && (
          <LinkButton label="Choose conflicts" to={`/console/duties/${id}/conflicts`} />
        )}
      </Subheading>
      {rivals.length === 0 ? (
        <p class="card padded quiet">None in the working copy.</p>
      ) : (
        <ul class="card padded chips">
          <DutyChips duties={rivals} />
        </ul>
      )}
      <small class="block">A change to the conflicts counts once it is deployed or promoted.</small>
      <Subheading title="Held by">
        {visit.may(api.grants.list) && (
          <LinkButton label="Users who have it" to={SECTIONS.grants.path} query={{ $filter }} />
        )}
      </Subheading>
      <Table list={holders} columns={HOLDER_COLUMNS}>
        <Empty title="No role template holds it">Open a role template and choose its duties.</Empty>
      </Table>
    </>
  );
}

@ConsoleController('console/duties/:id')
export class ConflictsController {
  @PageAt('conflicts')
  async page(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<JSX.Element> {
    visit.require(api.duties.update);
    const { duty, etag } = await visit.ask(api.duties.read, [id]);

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
        {await dutyTicks(visit, { cancelTo: dutyPath(id), etag, stored: duty.conflictsWith, remarkOn })}
      </Layout>
    );
  }

  @FormAt('conflicts')
  async choose(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
    await visit.ask(api.duties.update, [id, [['conflictsWith', tickedIn(visit.form)]]], visit.form.precondition);
    return visit.href(dutyPath(id), SAVED);
  }
}
