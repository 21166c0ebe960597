import type { JSX } from 'preact';
import { api, type Fields } from '#api';
import { KINDS } from '#catalog';
import type { ObjectChange } from '#contract';
import { counted } from '#runtime';
import { ConsoleController, CurrentVisit, FormAt, notice, useVisit, type Visit } from '../http/index.js';
import { BY_NAME, ChangeCard, commitPath, Empty, Field, Form, Heading, historyPath, isOpenTo } from '../parts/index.js';
import { Layout, LinkButton, ListFoot, objectPath, placeInList, readSection, Search } from '../parts/index.js';
import { SECTION_OF, SECTIONS } from '../parts/index.js';

const COMMITTED = notice('committed', 'Committed.');

export async function changesPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.changes, BY_NAME);
  const { label } = list.section;
  const mayCommit = visit.maySubmit(api.repository.commit);
  const elsewhere = list.paging.size! - list.items.length;
  const cards = (
    <>
      {list.items.map((change) => (
        <ChangeCard
          change={change}
          sides={['Committed', 'Working copy']}
          title={mayCommit ? <Choice change={change} /> : undefined}
        >
          <OpenLink change={change} />
        </ChangeCard>
      ))}
      <ListFoot list={list}>
        <Empty title="Nothing to commit">
          When a role template, a duty or a module is created, edited or deleted, it shows here for review.
        </Empty>
      </ListFoot>
    </>
  );
  return (
    <Layout title={label} section={SECTIONS.changes}>
      <Heading title={label} about={`Where the working copies in ${visit.company} differ from what is committed.`}>
        {(elsewhere > 0 || visit.parameter('search')) && <Search list={list} />}
      </Heading>
      {mayCommit && list.items.length > 0 ? (
        <Form action="/console/commit" query={placeInList(visit)} seen={{ reviewedAt: `${list.position}` }}>
          {cards}
          <div class="card padded">
            <Field
              name="message"
              label="Commit message"
              rows={3}
              hint="Say why. The ticked changes are committed together, with any duty or module that a ticked template cannot do without."
            />
            {elsewhere > 0 && <p class="notice">This leaves out {counted(elsewhere, 'change')} on other pages.</p>}
            <button class="primary">Commit</button>
          </div>
        </Form>
      ) : (
        cards
      )}
    </Layout>
  );
}

@ConsoleController('console')
export class ChangesController {
  @FormAt('commit', { page: changesPage })
  async commit(@CurrentVisit() visit: Visit): Promise<string> {
    const { form } = visit;
    // Always lists, if empty ones: none at all would commit changes that the page never showed.
    const lists: Fields = Object.values(KINDS).map(({ idField }) => [`${idField}s`, form.all(`${idField}s`)]);
    const { commit } = await visit.ask(api.repository.commit, [[...form.entries(['message', 'reviewedAt']), ...lists]]);
    return visit.href(commitPath(commit.commitId), COMMITTED);
  }
}

/** To the page where a change can be amended or discarded. */
function OpenLink({ change: { objectType: type, objectId: id, name, kind } }: { change: ObjectChange }): JSX.Element {
  const hasPage = kind !== 'deleted' && isOpenTo(useVisit(), SECTION_OF[type]);
  const path = hasPage ? objectPath({ type, id }) : historyPath({ type, id });
  return <LinkButton look="small" label="Open" to={path} aria-label={`Open ${name}`} />;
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
