import type { JSX } from 'preact';
import { api } from '#api';
import { wholeNumber, zonedTime } from '#rambase';
import type { Visit } from '../http/index.js';
import { containing, Empty, Export, Filters, Heading, Layout, ListFoot, QueryField, readList } from '../parts/index.js';
import { SECTIONS, type Option } from '../parts/index.js';
import { AuditLine } from './audit-line.js';

export async function auditPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.audit;
  const list = await readList(visit, api.audit.list, [], { path, order: 'Sequence desc', filter: chosenFilter(visit) });
  const { userIds } = await visit.ask(api.queries.authors, []);
  const authors = userIds.map((id): Option => [id, visit.userName(id)]).sort(([, a], [, b]) => a.localeCompare(b));
  const about = `Every change in ${visit.company}, the newest first. What has been deleted is here too.`;
  const seesPeople = visit.may(api.users.list);
  return (
    <Layout title={label} section={SECTIONS.audit}>
      <Heading title={label} about={about}>
        <Export list={list} />
      </Heading>
      {!seesPeople && (
        <p class="notice">Changes to users and assignments are left out. They need the permission access:read.</p>
      )}
      <Filters path={path} action="Show">
        <QueryField name="from" label="First day" type="date" />
        <QueryField name="to" label="Last day" type="date" />
        <QueryField name="by" label="Changed by" options={[['', 'Anyone'], ...authors]} />
        <QueryField name="search" label="Name" />
        {seesPeople && <QueryField name="who" label="Concerns the user" />}
      </Filters>
      {list.items.length > 0 && (
        <ol class="card trail">
          {list.items.map((entry) => (
            <AuditLine entry={entry} />
          ))}
        </ol>
      )}
      <ListFoot list={list}>
        <Empty title={`Nothing has happened in ${visit.company} yet`}>
          Each change shows here, with who made it and when.
        </Empty>
      </ListFoot>
    </Layout>
  );
}

function chosenFilter(visit: Visit): string | undefined {
  const [from, to, by, name, who] = ['from', 'to', 'by', 'search', 'who'].map((field) => visit.parameter(field));
  const conditions = [
    from && `Time ge '${zonedTime('from', from, visit.timeZone, 'start')}'`,
    to && `Time lt '${zonedTime('to', to, visit.timeZone, 'end')}'`,
    by && `UserId eq ${wholeNumber('by', by)}`,
    // A renaming is found by the old name too, and shows the new one to search for.
    name && `(${containing('Name', name)} or ${containing('FormerName', name)})`,
    containing('SubjectUsername', who),
  ];
  return conditions.filter(Boolean).join(' and ') || undefined;
}
