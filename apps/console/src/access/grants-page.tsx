import type { JSX } from 'preact';
import { api } from '#api';
import { containing, listQuery } from '../list-query.js';
import { Export, Filters, QueryField } from '../parts/filters.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Table } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { chosenMoment, grantColumns, MomentFields, momentInWords } from './grant-parts.js';
import { USER_COLUMN } from './user-parts.js';

export async function grantsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.grants;
  const filter = containing('Username', visit.parameter('who'));
  const query = {
    ...listQuery(visit, { order: 'Username', searchIn: 'Permission', filter }),
    asOf: chosenMoment(visit),
  };
  const { grants, paging } = await visit.ask(api.grants.list, [], { query });
  const empty = (
    <Empty title={`Nobody may do anything in ${visit.company}`}>
      A user gets permissions by being assigned to a role that is in force.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.grants}>
      <Heading
        title={label}
        about={`Every permission that is held in ${visit.company} ${momentInWords(visit)}, and why.`}
      >
        <Export path={path} query={query} />
      </Heading>
      <Filters path={path} action="Show">
        <QueryField name="search" label="Permission" />
        <QueryField name="who" label="Username" />
        <MomentFields />
      </Filters>
      <Table
        path={path}
        order="Username"
        columns={[USER_COLUMN, ...grantColumns(visit)]}
        items={grants}
        paging={paging}
        empty={empty}
        stacks
      />
    </Layout>
  );
}
