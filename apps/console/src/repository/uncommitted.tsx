import type { JSX, RenderableProps } from 'preact';
import { api } from '#api';
import type { ObjectId } from '#catalog';
import type { ObjectChange, RoleTemplate } from '#contract';
import { useVisit, type Visit } from '../http/index.js';
import { ChangeCard, Confirm, NOUNS, objectFormsPath } from '../parts/index.js';

export async function uncommittedChange(visit: Visit, { type, id }: ObjectId): Promise<ObjectChange | undefined> {
  if (!visit.may(api.repository.changes)) return undefined;
  const query = { $filter: `ObjectType eq '${type}' and ObjectId eq ${id}` };
  return (await visit.ask(api.repository.changes, [], { query })).changes[0];
}

export function Uncommitted({ change, etag }: { change: ObjectChange; etag: string | undefined }): JSX.Element {
  const { objectType: type, objectId: id } = change;
  return (
    <ChangeCard change={change} sides={['Committed', 'Working copy']} title="Not yet committed">
      {useVisit().maySubmit(api.versions[type].discard) && (
        <Confirm label="Discard changes" action={`${objectFormsPath({ type, id })}/discard`} hidden={{ etag }}>
          {change.kind === 'created'
            ? `This ${NOUNS[type]} has no committed version, so discarding deletes it.`
            : 'The working copy goes back to the committed version.'}
        </Confirm>
      )}
    </ChangeCard>
  );
}

/** Whether an object is changed or pending, after the badges or text in `children`. */
export function Badges({ repository, children }: RenderableProps<Pick<RoleTemplate, 'repository'>>): JSX.Element {
  return (
    <span class="badges">
      {children}
      {repository?.isChanged && <span class="badge changed">Changed</span>}
      {repository?.isPendingDeployment && <span class="badge pending">Pending</span>}
    </span>
  );
}
