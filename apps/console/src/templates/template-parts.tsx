import type { JSX } from 'preact';
import { descriptionOf, DOMAINS, type Change, type Duty, type RoleTemplate } from '#contract';
import { ChangeCard } from '../parts/differences.js';
import { Confirm } from '../parts/forms.js';
import { Facts } from '../parts/layout.js';
import { Named, type Column } from '../parts/lists.js';
import { levelName, typeName } from '../parts/wording.js';
import { useVisit, type Visit } from '../visit.js';
import { actionPath } from './paths.js';

export const DUTY_COLUMNS: Column<Duty>[] = [
  { label: 'Duty', sortBy: 'Name', cell: (duty) => <Named path={`/system/duties/${duty.dutyId}`} {...duty} /> },
  { label: 'User level', sortBy: 'RequiredUserLevel', cell: (duty) => levelName(duty.requiredUserLevel) },
];

export function Badges({ template: { status, repository } }: { template: RoleTemplate }): JSX.Element {
  return (
    <span class="badges">
      <span class="badge">{descriptionOf(DOMAINS.RoleTemplate.Status, status, useVisit().context.language)}</span>
      {repository?.isChanged && <span class="badge changed">Changed</span>}
      {repository?.isPendingDeployment && <span class="badge pending">Pending</span>}
    </span>
  );
}

export function TemplateFacts({ template }: { template: RoleTemplate }): JSX.Element {
  const visit = useVisit();
  const { repository, requiredModule: module } = template;
  const facts = {
    Description: template.description,
    'User level': levelName(template.requiredUserLevel),
    Type: typeName(template.type),
    Module: module.moduleId && <a href={visit.href(`/system/modules/${module.moduleId}`)}>{module.name}</a>,
    Id: template.roleTemplateId,
    ...(repository && {
      Scope: repository.scope === 'GLOBAL' ? 'Global (imported)' : 'Local',
      'Last changed by': visit.userName(repository.changedBy.userId),
    }),
  };
  return <Facts facts={facts} />;
}

export async function uncommittedChange(visit: Visit, id: number): Promise<Change | undefined> {
  if (!visit.may('listChanges')) return undefined;
  const { changes } = await visit.ask('listChanges', [], { query: { $filter: `RoleTemplateId eq ${id}` } });
  return changes[0];
}

export function Uncommitted({ change, etag }: { change: Change; etag: string | undefined }): JSX.Element {
  return (
    <ChangeCard change={change} sides={['Committed', 'Working copy']} title="Not yet committed">
      {useVisit().maySubmit('discard') && (
        <Confirm label="Discard changes" action={actionPath(change.roleTemplateId, 'discard')} hidden={{ etag }}>
          {change.kind === 'created'
            ? 'This template has no committed version, so discarding deletes it.'
            : 'The working copy goes back to the committed version.'}
        </Confirm>
      )}
    </ChangeCard>
  );
}
