import type { JSX } from 'preact';
import { api } from '#api';
import { TemplateStatus } from '#catalog';
import type { Duty } from '#contract';
import { rolePath } from '../access/paths.js';
import { isNarrowed, listQuery, placeInList } from '../list-query.js';
import { Confirm, Form } from '../parts/forms.js';
import { Heading, Layout, Subheading } from '../parts/layout.js';
import { Empty, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { historyPath } from '../repository/paths.js';
import { Uncommitted, uncommittedChange } from '../repository/uncommitted.js';
import type { Visit } from '../visit.js';
import { actionPath, templatePath } from './paths.js';
import { Badges, DUTY_COLUMNS, TemplateFacts } from './template-parts.js';

export async function templatePage(visit: Visit, id: number): Promise<JSX.Element> {
  // The ETag is read first. Read last, it could vouch for a change that the page does not show.
  const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name' });
  const { duties, paging } = await visit.ask(api.templateDuties.list, [id], { query });
  const object = { type: 'roleTemplate', id } as const;
  const change = await uncommittedChange(visit, object);

  const known = template.repository && (await visit.ask(api.queries.knownObject, [object.type, object.id]));
  const path = templatePath(id);
  const removal: Column<Duty> = {
    label: 'Action',
    class: 'end',
    cell: ({ dutyId, name }) => (
      <Form action={actionPath(id, 'remove-duty')} query={placeInList(visit)} hidden={{ dutyId, etag }}>
        <button class="small" aria-label={`Remove ${name}`}>
          Remove
        </button>
      </Form>
    ),
  };
  const columns = [...DUTY_COLUMNS, visit.maySubmit(api.templateDuties.remove) && removal];
  const empty = <Empty title="No duties yet">Duties say what someone with this role may do.</Empty>;

  return (
    <Layout title={template.name} section={SECTIONS.templates}>
      <Heading title={template.name} parent={SECTIONS.templates} about={<Badges template={template} />}>
        {template.status === TemplateStatus.Active && visit.may(api.assignments.list) && (
          <a class="button" href={visit.href(rolePath(id))}>
            Holders
          </a>
        )}
        <a class="button" href={visit.href(actionPath(id, 'compare'))}>
          Compare
        </a>
        {visit.maySubmit(api.templateOperations.run) && (
          <a class="button" href={visit.href(actionPath(id, 'copy'))}>
            Copy
          </a>
        )}
        {visit.may(api.versions.roleTemplate.history) && (
          <a class="button" href={visit.href(historyPath(object))}>
            History
          </a>
        )}
        {visit.maySubmit(api.templates.update) && (
          <a class="button primary" href={visit.href(actionPath(id, 'edit'))}>
            Edit
          </a>
        )}
      </Heading>
      <div class="card padded">
        <TemplateFacts template={template} changedAt={known?.changedAt} />
      </div>

      <Subheading title="Duties">
        {(paging.size! > duties.length || isNarrowed(visit)) && <Search path={path} label="Search its duties" />}
        {visit.maySubmit(api.templates.update) && (
          <a class="button" href={visit.href(actionPath(id, 'duties'))}>
            Choose duties
          </a>
        )}
      </Subheading>
      <Table path={path} order="Name" columns={columns} items={duties} paging={paging} empty={empty} />

      {change && <Uncommitted change={change} etag={etag} />}
      {visit.maySubmit(api.templates.delete) && (
        <Confirm label="Delete template" action={actionPath(id, 'delete')} hidden={{ etag }}>
          The working copy is deleted. Its history stays, and so do its committed versions.
        </Confirm>
      )}
    </Layout>
  );
}
