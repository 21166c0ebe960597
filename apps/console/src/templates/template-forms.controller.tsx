import type { JSX } from 'preact';
import { api, COPY_TEMPLATE, Id, type DutyChoice, type Fields } from '#api';
import { DOMAINS, domainValues, type RoleTemplate } from '#contract';
import { ConsoleController, CREATED, CurrentVisit, FormAt, notice, PageAt, SAVED } from '../http/index.js';
import type { Parameters, Visit } from '../http/index.js';
import { Field, FormCard, Heading, Layout, LevelField, levelName, NameAndDescription } from '../parts/index.js';
import { SECTIONS, someNames, templatePath, type Option } from '../parts/index.js';
import { dutyTicks, tickedIn, type Remark } from './duty-ticks.js';
import { TemplateFacts } from './template-parts.js';

const COPIED = notice('copied', 'Copied. This is the copy.');

const TYPES = domainValues(DOMAINS.RoleTemplate.Type, 'eng').map(({ key, description }): Option => [key, description]);

@ConsoleController('console/role-templates')
export class TemplateFormsController {
  @PageAt('new')
  async createPage(@CurrentVisit() visit: Visit): Promise<JSX.Element> {
    visit.require(api.templates.create);
    return (
      <Layout title="New role template" section={SECTIONS.templates}>
        <Heading
          title="New role template"
          parent={SECTIONS.templates}
          about="You choose its duties in the next step."
        />
        <FormCard submit="Create" cancelTo={SECTIONS.templates.path}>
          <TemplateFields modules={await moduleOptions(visit)} />
        </FormCard>
      </Layout>
    );
  }

  @FormAt('new')
  async create(@CurrentVisit() visit: Visit): Promise<string> {
    const { roleTemplate } = await visit.ask(api.templates.create, [templateEntries(visit)]);
    return visit.href(`/console/role-templates/${roleTemplate.roleTemplateId}/duties`, CREATED);
  }

  @PageAt(':roleTemplateId/edit')
  async editPage(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<JSX.Element> {
    visit.require(api.templates.update);
    const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
    return (
      <Layout title={`Edit ${template.name}`} section={SECTIONS.templates}>
        <Heading title="Edit role template" parent={{ label: template.name, path: templatePath(id) }} />
        {visit.form.isStale && (
          <div class="card padded narrow">
            <h2>Stored now: {template.name}</h2>
            <TemplateFacts template={template} />
          </div>
        )}
        <FormCard submit="Save" cancelTo={templatePath(id)} seen={{ etag }}>
          <TemplateFields template={template} modules={await moduleOptions(visit)} />
        </FormCard>
      </Layout>
    );
  }

  @FormAt(':roleTemplateId/edit')
  async edit(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<string> {
    const { roleTemplate: stored } = await visit.ask(api.templates.read, [id]);
    await visit.ask(api.templates.update, [id, templateEntries(visit, stored)], visit.form.precondition);
    return visit.href(templatePath(id), SAVED);
  }

  @PageAt(':roleTemplateId/copy')
  async copyPage(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<JSX.Element> {
    visit.require(api.templateOperations.run);
    const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
    return (
      <Layout title={`Copy ${template.name}`} section={SECTIONS.templates}>
        <Heading
          title="Copy role template"
          parent={{ label: template.name, path: templatePath(id) }}
          about="The copy gets the same description, level, module and duties, and no holders."
        />
        <FormCard submit="Copy" cancelTo={templatePath(id)} seen={{ etag }}>
          <Field name="name" label="Name of the copy" />
        </FormCard>
      </Layout>
    );
  }

  @FormAt(':roleTemplateId/copy')
  async copy(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<string> {
    const fields = visit.form.entries(['name']);
    const copied = await visit.ask(api.templateOperations.run, [id, COPY_TEMPLATE, fields], visit.form.precondition);
    return visit.href(templatePath(copied.operationInstance.objectReference.objectId), COPIED);
  }

  @PageAt(':roleTemplateId/duties')
  async chooseDutiesPage(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<JSX.Element> {
    visit.require(api.templates.update);
    const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
    const { dutyIds } = await visit.ask(api.queries.workingCopy, [id]);
    const held = new Set(dutyIds);

    function remarkOn({ requiredUserLevel: level, rivals }: DutyChoice): Remark | undefined {
      if (level > template.requiredUserLevel) return { kind: 'barred', text: `Needs the level ${levelName(level)}` };
      // It can still be ticked, so that two duties can change places in one step.
      const inTheWay = rivals.filter(({ dutyId }) => held.has(dutyId));
      if (inTheWay.length > 0)
        return { kind: 'warning', text: `Not together with ${someNames(inTheWay)}. Untick that first` };
      return rivals.length > 0 ? { text: `Not together with ${someNames(rivals)}` } : undefined;
    }

    return (
      <Layout title={`Duties of ${template.name}`} section={SECTIONS.templates}>
        <Heading
          title="Choose duties"
          parent={{ label: template.name, path: templatePath(id) }}
          about={`Tick all that this role grants. It can hold duties up to its own level, ${levelName(template.requiredUserLevel)}.`}
        />
        {await dutyTicks(visit, { cancelTo: templatePath(id), etag, stored: dutyIds, remarkOn })}
      </Layout>
    );
  }

  @FormAt(':roleTemplateId/duties')
  async chooseDuties(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<string> {
    await visit.ask(api.templates.update, [id, [['dutyIds', tickedIn(visit.form)]]], visit.form.precondition);
    return visit.href(templatePath(id), SAVED);
  }
}

function templateEntries({ form }: Visit, stored?: Record<string, unknown>): Fields {
  return [
    ...form.entries(['name', 'description', 'type', 'requiredUserLevel'], stored),
    ['requiredModule', Object.fromEntries(form.entries(['moduleId']))],
  ];
}

function TemplateFields({ template, modules }: { template?: RoleTemplate; modules: Option[] }): JSX.Element {
  return (
    <>
      <NameAndDescription stored={template} />
      <LevelField
        levels={DOMAINS.RoleTemplate.RequiredUserLevel}
        stored={template?.requiredUserLevel}
        hint="The template can hold duties of this level or lower."
      />
      <Field name="type" label="Type" value={template?.type} options={TYPES} />
      <Field name="moduleId" label="Module" value={template?.requiredModule.moduleId} options={modules} />
    </>
  );
}

/** Every module, however many pages that takes: one left out could not be chosen, or kept. */
async function moduleOptions(visit: Visit): Promise<Option[]> {
  const options: Option[] = [['', 'None']];
  let query: Parameters | undefined = visit.may(api.modules.list) ? { $orderby: 'Name', $top: '$max' } : undefined;
  while (query) {
    const { modules, paging } = await visit.ask(api.modules.list, [], { query });
    options.push(...modules.map(({ moduleId, name }): Option => [moduleId, name]));
    const $pageKey: string | null = paging.nextPageKey;
    query = $pageKey ? { $pageKey } : undefined;
  }
  return options;
}
