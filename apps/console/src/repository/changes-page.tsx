import type { JSX } from 'preact';
import { api } from '#api';
import { KINDS } from '#catalog';
import type { ObjectChange } from '#contract';
import { counted } from '#runtime';
import { listQuery, placeInList } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { TextArea } from '../parts/fields.js';
import { Form } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Nothing, Search } from '../parts/lists.js';
import { Pager } from '../parts/pager.js';
import { SECTIONS } from '../parts/sections.js';
import { useVisit, type Visit } from '../visit.js';
import { OpenLink } from './repository-parts.js';

export async function changesPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.changes;
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name' });
  const { changes, paging, position } = await visit.ask(api.repository.changes, [], { query });

  const mayCommit = visit.maySubmit(api.repository.commit);
  const elsewhere = paging.size! - changes.length;
  const list = (
    <>
      {changes.map((change) => (
        <ChangeCard
          change={change}
          sides={['Committed', 'Working copy']}
          title={mayCommit ? <Choice change={change} /> : undefined}
        >
          <OpenLink change={change} />
        </ChangeCard>
      ))}
      <Pager path={path} paging={paging} shown={changes.length} />
    </>
  );
  const review = mayCommit ? (
    <Form
      action="/console/commit"
      query={placeInList(visit)}
      hidden={{ reviewedAt: visit.form.seen('reviewedAt', `${position}`) }}
    >
      {list}
      <div class="card padded">
        <TextArea
          name="message"
          label="Commit message"
          hint="Say why. The ticked changes are committed together, with any duty or module that a ticked template cannot do without."
        />
        {elsewhere > 0 && <p class="notice">This leaves out {counted(elsewhere, 'change')} on other pages.</p>}
        <button class="primary">Commit</button>
      </div>
    </Form>
  ) : (
    list
  );

  return (
    <Layout title={label} section={SECTIONS.changes}>
      <Heading title={label} about={`Where the working copies in ${visit.company} differ from what is committed.`}>
        {(elsewhere > 0 || visit.parameter('search')) && <Search path={path} label="Search by name" />}
      </Heading>
      {changes.length > 0 ? (
        review
      ) : (
        <Nothing path={path}>
          <Empty title="Nothing to commit">
            When a role template, a duty or a module is created, edited or deleted, it shows here for review.
          </Empty>
        </Nothing>
      )}
    </Layout>
  );
}

/** After a refusal the ticks stay as they were sent, so a change that has turned up since is not ticked. */
function Choice({ change: { objectType, objectId, name } }: { change: ObjectChange }): JSX.Element {
  const { form } = useVisit();
  const field = `${KINDS[objectType].idField}s`;
  const isTicked = !form.refusal || form.all(field).includes(`${objectId}`);
  return (
    <label class="tick">
      <input type="checkbox" name={field} value={objectId} checked={isTicked} />
      {name}
    </label>
  );
}
