import type { JSX } from 'preact';
import { api } from '#api';
import { DOMAINS } from '#contract';
import { listQuery } from '../list-query.js';
import { LevelField, NameAndDescription, TextArea } from '../parts/fields.js';
import { Export } from '../parts/filters.js';
import { Confirm, Form, SubmitOrCancel } from '../parts/forms.js';
import { Facts, Heading, Layout } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { levelName } from '../parts/wording.js';
import { formsPath, historyPath } from '../repository/paths.js';
import { RepositoryBadges, Uncommitted, uncommittedChange } from '../repository/uncommitted.js';
import { SomePermissions } from '../templates/template-parts.js';
import type { Visit } from '../visit.js';
import { dutyRelations } from './duty-relations.js';
import type { Definition, Kind } from './kinds.js';
import { newDefinitionPath } from './paths.js';

const isDuty = ({ type }: Kind): boolean => type === 'duty';

export async function definitionListPage(visit: Visit, kind: Kind): Promise<JSX.Element> {
  const { label, path } = kind.section;
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name' });
  const { items, paging } = await kind.list(visit, query);
  const columns: (Column<Definition> | false)[] = [
    { label: 'Name', sortBy: 'Name', cell: (item) => <Named path={`${path}/${item.id}`} {...item} /> },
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
  const empty = (
    <Empty title={`No ${label.toLowerCase()} in ${visit.company} yet`}>
      Create one here, or promote a commit from another company.
    </Empty>
  );
  return (
    <Layout title={label} section={kind.section}>
      <Heading title={label} about={kind.about}>
        <Export path={path} query={query} />
        {visit.maySubmit(kind.operations.create) && (
          <a class="button primary" href={visit.href(newDefinitionPath(kind.type))}>
            New {kind.type}
          </a>
        )}
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by name" />
      </div>
      <Table path={path} order="Name" columns={columns} items={items} paging={paging} empty={empty} />
    </Layout>
  );
}

export function newDefinitionPage(visit: Visit, kind: Kind): JSX.Element {
  visit.require(kind.operations.create);
  return (
    <Layout title={`New ${kind.type}`} section={kind.section}>
      <Heading title={`New ${kind.type}`} parent={kind.section} about={kind.about} />
      <Form action={newDefinitionPath(kind.type)} class="card padded narrow">
        <DefinitionFields kind={kind} />
        <SubmitOrCancel label="Create" cancelTo={kind.section.path} />
      </Form>
    </Layout>
  );
}

export async function definitionPage(visit: Visit, kind: Kind, id: number): Promise<JSX.Element> {
  const stored = await kind.read(visit, id);
  const { name, description, requiredUserLevel: level, permissions, etag } = stored;
  const object = { type: kind.type, id };
  const change = await uncommittedChange(visit, object);
  const hidden = { etag: visit.form.seen('etag', etag!) };
  const mayEdit = visit.maySubmit(kind.operations.update);
  return (
    <Layout title={name} section={kind.section}>
      <Heading
        title={name}
        parent={kind.section}
        about={
          <span class="badges">
            Id {id} <RepositoryBadges {...stored} />
          </span>
        }
      >
        {visit.may(api.versions.roleTemplate.history) && (
          <a class="button" href={visit.href(historyPath(object))}>
            History
          </a>
        )}
      </Heading>
      {(!mayEdit || visit.form.isStale) && (
        <div class="card padded narrow">
          <Facts
            facts={{
              Description: description,
              ...(level && { 'User level': levelName(level), Permissions: permissions!.join('\n') || null }),
            }}
          />
        </div>
      )}
      {mayEdit && (
        <Form action={`${formsPath(kind.type)}/${id}/edit`} hidden={hidden} class="card padded narrow">
          <DefinitionFields kind={kind} stored={stored} />
          <SubmitOrCancel label="Save" cancelTo={kind.section.path} />
        </Form>
      )}
      {isDuty(kind) && (await dutyRelations(visit, id))}
      {change && <Uncommitted change={change} etag={etag} />}
      {visit.maySubmit(kind.operations.delete) && (
        <Confirm label={`Delete ${kind.type}`} action={`${formsPath(kind.type)}/${id}/delete`} hidden={hidden}>
          The working copy is deleted, and its history stays. A {kind.type} that a template uses is not deleted.
        </Confirm>
      )}
    </Layout>
  );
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
          <TextArea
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
