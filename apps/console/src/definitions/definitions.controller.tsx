import type { Type } from '@nestjs/common';
import type { JSX } from 'preact';
import { api, Id, type Answer, type Call, type Endpoint, type Fields } from '#api';
import type { DefinitionType } from '#catalog';
import { DOMAINS, type Duty, type Module } from '#contract';
import { ConsoleController, CREATED, CurrentVisit, DELETED, FormAt, PageAt, SAVED } from '../http/index.js';
import type { PageMaker, Visit } from '../http/index.js';
import { BY_NAME, Confirm, Empty, Facts, Field, FormCard, formsPath, Heading, historyPath } from '../parts/index.js';
import { Layout, LEVEL_COLUMN, LevelField, levelName, LinkButton, ListPage } from '../parts/index.js';
import { NameAndDescription, Named, objectFormsPath, objectPath, readSection, SECTION_OF } from '../parts/index.js';
import { SECTIONS, type Column, type List, type Section } from '../parts/index.js';
import { Badges, Uncommitted, uncommittedChange } from '../repository/uncommitted.js';
import { PERMISSIONS_COLUMN } from '../templates/template-parts.js';
import { dutyRelations } from './duty-relations.controller.js';

/** Duties and modules share their pages. */
type Definition = Duty | Module;
type Stored = Definition & Partial<Duty>;

type Write<Args extends unknown[]> = Endpoint<(call: Call, ...args: Args) => Promise<Answer>>;
type Writes = { create: Write<[input: never]>; update: Write<[id: number, input: never]>; delete: Write<[id: number]> };

const ENDPOINTS: Record<DefinitionType, Writes> = { duty: api.duties, module: api.modules };

const ABOUT: Record<DefinitionType, string> = {
  duty: 'A duty is one thing that a role may do. Role templates are made of them.',
  module: 'A module is a part of the system that a role template can require.',
};

const idOf = (definition: Definition): number => ('dutyId' in definition ? definition.dutyId : definition.moduleId);

export async function definitionListPage(visit: Visit, type: DefinitionType): Promise<JSX.Element> {
  const list: List<Definition> & { section: Section } = await (type === 'duty'
    ? readSection(visit, SECTIONS.duties, BY_NAME)
    : readSection(visit, SECTIONS.modules, BY_NAME));
  const columns: (Column<Definition> | false)[] = [
    { label: 'Name', sortBy: 'Name', cell: (item) => <Named to={`${list.path}/${idOf(item)}`} {...item} /> },
    ...(type === 'duty' ? ([LEVEL_COLUMN, PERMISSIONS_COLUMN] as Column<Definition>[]) : []),
    { label: 'Id', class: 'wide-only', cell: idOf },
    visit.may(api.repository.changes) && { label: 'Status', cell: (item) => <Badges {...item} /> },
  ];
  const create = { label: `New ${type}`, needs: ENDPOINTS[type].create };
  return (
    <ListPage list={list} about={ABOUT[type]} create={create} columns={columns}>
      <Empty title={`No ${list.section.label.toLowerCase()} in ${visit.company} yet`}>
        Create one here, or promote a commit from another company.
      </Empty>
    </ListPage>
  );
}

async function read(visit: Visit, type: DefinitionType, id: number): Promise<Stored & { etag?: string }> {
  const reply = await (type === 'duty' ? visit.ask(api.duties.read, [id]) : visit.ask(api.modules.read, [id]));
  return { ...('duty' in reply ? reply.duty : reply.module), etag: reply.etag };
}

export const dutyPage: PageMaker = (visit, id) => definitionPage(visit, 'duty', id);
export const modulePage: PageMaker = (visit, id) => definitionPage(visit, 'module', id);

async function definitionPage(visit: Visit, type: DefinitionType, id: number): Promise<JSX.Element> {
  const stored = await read(visit, type, id);
  const { name, description, requiredUserLevel: level, permissions, etag } = stored;
  const [object, section] = [{ type, id }, SECTION_OF[type]];
  const change = await uncommittedChange(visit, object);
  const forms = objectFormsPath(object);
  const mayEdit = visit.maySubmit(ENDPOINTS[type].update);
  const about = <Badges {...stored}>Id {id} </Badges>;
  const ofDuty = level && { 'User level': levelName(level), Permissions: permissions!.join('\n') || null };

  return (
    <Layout title={name} section={section}>
      <Heading title={name} parent={section} about={about}>
        {visit.may(api.versions[type].history) && <LinkButton label="History" to={historyPath(object)} />}
      </Heading>
      {(!mayEdit || visit.form.isStale) && (
        <div class="card padded narrow">
          <Facts facts={{ Description: description, ...ofDuty }} />
        </div>
      )}
      {mayEdit && (
        <FormCard action={`${forms}/edit`} submit="Save" cancelTo={section.path} seen={{ etag }}>
          <DefinitionFields type={type} stored={stored} />
        </FormCard>
      )}
      {type === 'duty' && (await dutyRelations(visit, id))}
      {change && <Uncommitted change={change} etag={etag} />}
      {visit.maySubmit(ENDPOINTS[type].delete) && (
        <Confirm label={`Delete ${type}`} action={`${forms}/delete`} seen={{ etag }}>
          The working copy is deleted, and its history stays. A {type} that a template uses is not deleted.
        </Confirm>
      )}
    </Layout>
  );
}

export function definitionsController(type: DefinitionType, page: PageMaker): Type {
  const [section, endpoints] = [SECTION_OF[type], ENDPOINTS[type]];

  @ConsoleController(formsPath(section))
  class DefinitionsController {
    @PageAt('new')
    createPage(@CurrentVisit() visit: Visit): JSX.Element {
      visit.require(endpoints.create);
      return (
        <Layout title={`New ${type}`} section={section}>
          <Heading title={`New ${type}`} parent={section} about={ABOUT[type]} />
          <FormCard submit="Create" cancelTo={section.path}>
            <DefinitionFields type={type} />
          </FormCard>
        </Layout>
      );
    }

    @FormAt('new')
    async create(@CurrentVisit() visit: Visit): Promise<string> {
      await visit.ask(endpoints.create, [definitionEntries(visit)]);
      return visit.href(section.path, CREATED);
    }

    @FormAt(':id/edit', { page })
    async edit(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      const fields = definitionEntries(visit, await read(visit, type, id));
      await visit.ask(endpoints.update, [id, fields], visit.form.precondition);
      return visit.href(objectPath({ type, id }), SAVED);
    }

    @FormAt(':id/delete', { page })
    async delete(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      await visit.ask(endpoints.delete, [id], visit.form.precondition);
      return visit.href(section.path, DELETED);
    }
  }
  return DefinitionsController;
}

function definitionEntries({ form }: Visit, stored?: Record<string, unknown>): Fields {
  const permissions = form
    .text('permissions')
    ?.split('\n')
    .filter((line) => line.trim());
  const fields = form.entries(['name', 'description', 'requiredUserLevel'], stored);
  return permissions ? [...fields, ['permissions', permissions]] : fields;
}

function DefinitionFields({ type, stored }: { type: DefinitionType; stored?: Stored }): JSX.Element {
  return (
    <>
      <NameAndDescription stored={stored} />
      {type === 'duty' && (
        <>
          <LevelField
            levels={DOMAINS.Duty.RequiredUserLevel}
            stored={stored?.requiredUserLevel}
            hint="Only templates of this level or higher can hold the duty."
          />
          <Field
            name="permissions"
            label="Permissions"
            value={stored?.permissions?.join('\n')}
            rows={Math.min(Math.max(stored?.permissions?.length ?? 0, 2) + 1, 12)}
            hint="What its holders may do, one on each line, such as order:approve."
          />
        </>
      )}
    </>
  );
}
