import type { JSX } from 'preact';
import { api, Id } from '#api';
import { TemplateStatus } from '#catalog';
import type { Duty } from '#contract';
import { wholeNumber } from '#rambase';
import { ConsoleController, CurrentVisit, DELETED, FormAt, notice, type Visit } from '../http/index.js';
import { BY_NAME, Confirm, dutyPath, Empty, Form, Heading, historyPath, isPartial, Layout } from '../parts/index.js';
import { LEVEL_COLUMN, LinkButton, Named, placeInList, readList, rolePath, Search, SECTIONS } from '../parts/index.js';
import { objectFormsPath, Subheading, Table, templatePath, type Column } from '../parts/index.js';
import { Uncommitted, uncommittedChange } from '../repository/uncommitted.js';
import { orHistory } from '../repository/versions.controller.js';
import { PERMISSIONS_COLUMN, TemplateBadges, TemplateFacts } from './template-parts.js';

const REMOVED = notice('removed', 'The duty was removed.');

const DUTY_COLUMNS: Column<Duty>[] = [
  { label: 'Duty', sortBy: 'Name', cell: (duty) => <Named to={dutyPath(duty.dutyId)} {...duty} /> },
  PERMISSIONS_COLUMN,
  LEVEL_COLUMN,
];

export async function templatePage(visit: Visit, id: number): Promise<JSX.Element> {
  const object = { type: 'roleTemplate', id } as const;
  const [path, forms] = [templatePath(id), objectFormsPath(object)];
  // The ETag is read first. Read last, it could vouch for a change that the page does not show.
  const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
  const duties = await readList(visit, api.templateDuties.list, [id], { path, ...BY_NAME });
  const change = await uncommittedChange(visit, object);
  const known = template.repository && (await visit.ask(api.queries.knownObject, [object.type, id]));
  const mayEdit = visit.maySubmit(api.templates.update);
  const showsHolders = template.status === TemplateStatus.Active && visit.may(api.assignments.list);

  const removal: Column<Duty> = {
    label: 'Action',
    class: 'end',
    cell: ({ dutyId, name }) => (
      <Form action={`${forms}/remove-duty`} query={placeInList(visit)} hidden={{ dutyId, etag }}>
        <button class="small" aria-label={`Remove ${name}`}>
          Remove
        </button>
      </Form>
    ),
  };

  return (
    <Layout title={template.name} section={SECTIONS.templates}>
      <Heading title={template.name} parent={SECTIONS.templates} about={<TemplateBadges template={template} />}>
        {showsHolders && <LinkButton label="Holders" to={rolePath(id)} />}
        <LinkButton label="Compare" to={`${forms}/compare`} />
        {visit.maySubmit(api.templateOperations.run) && <LinkButton label="Copy" to={`${forms}/copy`} />}
        {visit.may(api.versions.roleTemplate.history) && <LinkButton label="History" to={historyPath(object)} />}
        {mayEdit && <LinkButton look="primary" label="Edit" to={`${forms}/edit`} />}
      </Heading>
      <div class="card padded">
        <TemplateFacts template={template} changedAt={known?.changedAt} />
      </div>

      <Subheading title="Duties">
        {isPartial(visit, duties) && <Search list={duties} label="Search its duties" />}
        {mayEdit && <LinkButton label="Choose duties" to={`${forms}/duties`} />}
      </Subheading>
      <Table list={duties} columns={[...DUTY_COLUMNS, visit.maySubmit(api.templateDuties.remove) && removal]}>
        <Empty title="No duties yet">Duties say what someone with this role may do.</Empty>
      </Table>

      {change && <Uncommitted change={change} etag={etag} />}
      {visit.maySubmit(api.templates.delete) && (
        <Confirm label="Delete template" action={`${forms}/delete`} hidden={{ etag }}>
          The working copy is deleted. Its history stays, and so do its committed versions.
        </Confirm>
      )}
    </Layout>
  );
}

const page = orHistory('roleTemplate', templatePage);

/** The buttons on a template's page. Each sends the ETag that the page was drawn from. */
@ConsoleController('console/role-templates/:roleTemplateId')
export class TemplatePageController {
  @FormAt('remove-duty', { page })
  async removeDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<string> {
    const dutyId = wholeNumber('dutyId', visit.form.text('dutyId') ?? '');
    await visit.ask(api.templateDuties.remove, [id, dutyId], visit.form.precondition);
    return visit.href(templatePath(id), { ...placeInList(visit), ...REMOVED });
  }

  @FormAt('delete', { page })
  async delete(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<string> {
    await visit.ask(api.templates.delete, [id], visit.form.precondition);
    return visit.href(SECTIONS.templates.path, DELETED);
  }
}
