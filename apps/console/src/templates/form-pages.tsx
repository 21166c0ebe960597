import type { JSX } from 'preact';
import { api } from '#api';
import { DOMAINS, domainValues, type RoleTemplate } from '#contract';
import { LevelField, NameAndDescription, SelectField, TextField, type Option } from '../parts/fields.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import type { Parameters, Visit } from '../visit.js';
import { actionPath, NEW_TEMPLATE_PATH, templatePath } from './paths.js';
import { TemplateFacts } from './template-parts.js';

const TYPES = domainValues(DOMAINS.RoleTemplate.Type, 'eng').map(({ key, description }): Option => [key, description]);

export async function newTemplatePage(visit: Visit): Promise<JSX.Element> {
  visit.require(api.templates.create);
  return (
    <Layout title="New role template" section={SECTIONS.templates}>
      <Heading title="New role template" parent={SECTIONS.templates} about="You choose its duties in the next step." />
      <Form action={NEW_TEMPLATE_PATH} class="card padded narrow">
        <TemplateFields modules={await moduleOptions(visit)} />
        <SubmitOrCancel label="Create" cancelTo={SECTIONS.templates.path} />
      </Form>
    </Layout>
  );
}

export async function editTemplatePage(visit: Visit, id: number): Promise<JSX.Element> {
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
      <Form
        action={actionPath(id, 'edit')}
        hidden={{ etag: visit.form.seen('etag', etag!) }}
        class="card padded narrow"
      >
        <TemplateFields template={template} modules={await moduleOptions(visit)} />
        <SubmitOrCancel label="Save" cancelTo={templatePath(id)} />
      </Form>
    </Layout>
  );
}

export async function copyTemplatePage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require(api.templateOperations.run);
  const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
  return (
    <Layout title={`Copy ${template.name}`} section={SECTIONS.templates}>
      <Heading
        title="Copy role template"
        parent={{ label: template.name, path: templatePath(id) }}
        about="The copy gets the same description, level, module and duties, and no holders."
      />
      <Form
        action={actionPath(id, 'copy')}
        hidden={{ etag: visit.form.seen('etag', etag!) }}
        class="card padded narrow"
      >
        <TextField name="name" label="Name of the copy" />
        <SubmitOrCancel label="Copy" cancelTo={templatePath(id)} />
      </Form>
    </Layout>
  );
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
      <SelectField name="type" label="Type" value={template?.type} options={TYPES} />
      <SelectField name="moduleId" label="Module" value={template?.requiredModule.moduleId} options={modules} />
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
