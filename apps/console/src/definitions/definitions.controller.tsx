import type { Type } from '@nestjs/common';
import type { JSX } from 'preact';
import { api, Id, type Fields } from '#api';
import { DOMAINS } from '#contract';
import { ConsoleController, CREATED, CurrentVisit, DELETED, FormAt, PageAt, SAVED } from '../http/routes.js';
import type { PageMaker } from '../http/routes.js';
import type { Visit } from '../http/visit.js';
import { Field, LevelField, NameAndDescription } from '../parts/fields.js';
import { Confirm, FormCard } from '../parts/forms.js';
import { Empty, Facts, Heading, Layout } from '../parts/layout.js';
import { LinkButton, Named } from '../parts/links.js';
import { ListPage, type Column } from '../parts/lists.js';
import { formsPath, historyPath, objectPath } from '../parts/site-map.js';
import { levelName } from '../parts/wording.js';
import { RepositoryBadges, Uncommitted, uncommittedChange } from '../repository/uncommitted.js';
import { SomePermissions } from '../templates/template-parts.js';
import { dutyRelations } from './duty-relations.controller.js';
import type { Definition, Kind } from './kinds.js';

const isDuty = ({ type }: Kind): boolean => type === 'duty';

export async function definitionListPage(visit: Visit, kind: Kind): Promise<JSX.Element> {
  const { section } = kind;
  const { label, path } = section;
  const list = await kind.list(visit, { path, order: 'Name', searchIn: 'Name' });
  const columns: (Column<Definition> | false)[] = [
    { label: 'Name', sortBy: 'Name', cell: (item) => <Named to={`${path}/${item.id}`} {...item} /> },
    isDuty(kind) && {
      label: 'User level',
      sortBy: 'RequiredUserLevel',
      cell: (item) => levelName(item.requiredUserLevel!),
    },
    isDuty(kind) && {
      label: 'Permissions',
      class: 'wide-only',
      cell: (item) => <SomePermissions permissions={item.permissions!} />,
    },
    { label: 'Id', class: 'wide-only', cell: ({ id }) => id },
    visit.may(api.repository.changes) && {
      label: 'Status',
      cell: (item) => (
        <span class="badges">
          <RepositoryBadges {...item} />
        </span>
      ),
    },
  ];
  const create = visit.maySubmit(kind.operations.create) && (
    <LinkButton look="primary" label={`New ${kind.type}`} to={`${formsPath(kind.type)}/new`} />
  );

  return (
    <ListPage
      section={section}
      about={kind.about}
      create={create}
      search="Search by name"
      list={list}
      columns={columns}
    >
      <Empty title={`No ${label.toLowerCase()} in ${visit.company} yet`}>
        Create one here, or promote a commit from another company.
      </Empty>
    </ListPage>
  );
}

export const definitionPage =
  (kind: Kind): PageMaker =>
  (visit, id) =>
    pageOfKind(visit, kind, id);

async function pageOfKind(visit: Visit, kind: Kind, id: number): Promise<JSX.Element> {
  const stored = await kind.read(visit, id);
  const { name, description, requiredUserLevel: level, permissions, etag } = stored;
  const object = { type: kind.type, id };
  const change = await uncommittedChange(visit, object);
  const forms = `${formsPath(kind.type)}/${id}`;
  const mayEdit = visit.maySubmit(kind.operations.update);
  const about = (
    <span class="badges">
      Id {id} <RepositoryBadges {...stored} />
    </span>
  );
  const ofDuty = level && { 'User level': levelName(level), Permissions: permissions!.join('\n') || null };

  return (
    <Layout title={name} section={kind.section}>
      <Heading title={name} parent={kind.section} about={about}>
        {visit.may(api.versions[kind.type].history) && <LinkButton label="History" to={historyPath(object)} />}
      </Heading>
      {(!mayEdit || visit.form.isStale) && (
        <div class="card padded narrow">
          <Facts facts={{ Description: description, ...ofDuty }} />
        </div>
      )}
      {mayEdit && (
        <FormCard action={`${forms}/edit`} submit="Save" cancelTo={kind.section.path} seen={{ etag }}>
          <DefinitionFields kind={kind} stored={stored} />
        </FormCard>
      )}
      {isDuty(kind) && (await dutyRelations(visit, id))}
      {change && <Uncommitted change={change} etag={etag} />}
      {visit.maySubmit(kind.operations.delete) && (
        <Confirm label={`Delete ${kind.type}`} action={`${forms}/delete`} seen={{ etag }}>
          The working copy is deleted, and its history stays. A {kind.type} that a template uses is not deleted.
        </Confirm>
      )}
    </Layout>
  );
}

export function definitionsController(kind: Kind): Type {
  const { type, section, operations } = kind;
  const page = definitionPage(kind);

  @ConsoleController(formsPath(type))
  class DefinitionsController {
    @PageAt('new')
    createPage(@CurrentVisit() visit: Visit): JSX.Element {
      visit.require(operations.create);
      return (
        <Layout title={`New ${type}`} section={section}>
          <Heading title={`New ${type}`} parent={section} about={kind.about} />
          <FormCard submit="Create" cancelTo={section.path}>
            <DefinitionFields kind={kind} />
          </FormCard>
        </Layout>
      );
    }

    @FormAt('new')
    async create(@CurrentVisit() visit: Visit): Promise<string> {
      await visit.ask(operations.create, [definitionEntries(visit)]);
      return visit.href(section.path, CREATED);
    }

    @FormAt(':id/edit', { page })
    async edit(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      const fields = definitionEntries(visit, await kind.read(visit, id));
      await visit.ask(operations.update, [id, fields], visit.form.precondition);
      return visit.href(objectPath({ type, id }), SAVED);
    }

    @FormAt(':id/delete', { page })
    async delete(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      await visit.ask(operations.delete, [id], visit.form.precondition);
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

function DefinitionFields({ kind, stored }: { kind: Kind; stored?: Definition }): JSX.Element {
  return (
    <>
      <NameAndDescription stored={stored} />
      {isDuty(kind) && (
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
