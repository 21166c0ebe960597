import type { JSX } from 'preact';
import type { Duty } from '#contract';
import { listQuery, placeInList } from '../list-query.js';
import { Form } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/masthead.js';
import { levelName } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { actionPath, templatePath } from './paths.js';
import { DUTY_COLUMNS } from './template-parts.js';

export async function addDutyPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require('addDuty');
  const { roleTemplate: template, etag } = await visit.ask('readTemplate', [id]);
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name' });
  const { duties, paging } = await visit.ask('listDuties', [], { query });
  const held = await heldAmong(visit, id, duties);

  const path = actionPath(id, 'add-duty');
  const addition: Column<Duty> = {
    label: 'Action',
    class: 'end',
    cell: ({ dutyId, name }) =>
      held.has(dutyId) ? (
        <span class="badge created">Held</span>
      ) : (
        <Form action={path} query={placeInList(visit)} hidden={{ dutyId, etag }}>
          <button class="small" aria-label={`Add ${name}`}>
            Add
          </button>
        </Form>
      ),
  };
  const empty = (
    <Empty title={`No duties in ${visit.company} yet`}>
      <a href={visit.href('/console/duties/new')}>Create a duty</a>, then come back to add it.
    </Empty>
  );
  return (
    <Layout title={`Add duties to ${template.name}`} section={SECTIONS.templates}>
      <Heading
        title="Add duties"
        parent={{ label: template.name, path: templatePath(id) }}
        about={`This template can hold duties up to its own user level, ${levelName(template.requiredUserLevel)}.`}
      >
        <a class="button primary" href={visit.href(templatePath(id))}>
          Done
        </a>
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by name" />
      </div>
      <Table
        path={path}
        order="Name"
        columns={[...DUTY_COLUMNS, addition]}
        items={duties}
        paging={paging}
        empty={empty}
      />
    </Layout>
  );
}

async function heldAmong(visit: Visit, id: number, shown: Duty[]): Promise<Set<number>> {
  if (shown.length === 0) return new Set();
  const query = { $filter: `DutyId in (${shown.map(({ dutyId }) => dutyId).join()})`, $top: '$max' };
  const { duties } = await visit.ask('listHeldDuties', [id], { query });
  return new Set(duties.map(({ dutyId }) => dutyId));
}
