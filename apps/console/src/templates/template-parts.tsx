import type { JSX } from 'preact';
import { descriptionOf, DOMAINS, type Duty, type RoleTemplate } from '#contract';
import { dutyPath, modulePath } from '../definitions/paths.js';
import { Facts } from '../parts/layout.js';
import { Named, type Column } from '../parts/lists.js';
import { levelName, typeName } from '../parts/wording.js';
import { RepositoryBadges } from '../repository/uncommitted.js';
import { useVisit } from '../visit.js';

export const DUTY_COLUMNS: Column<Duty>[] = [
  { label: 'Duty', sortBy: 'Name', cell: (duty) => <Named path={dutyPath(duty.dutyId)} {...duty} /> },
  {
    label: 'Permissions',
    class: 'wide-only',
    cell: ({ permissions }) => <SomePermissions permissions={permissions} />,
  },
  { label: 'User level', sortBy: 'RequiredUserLevel', cell: (duty) => levelName(duty.requiredUserLevel) },
];

export function SomePermissions({ permissions }: { permissions: string[] }): JSX.Element {
  const more = permissions.length - 3;
  return (
    <span class="badges">
      {permissions.slice(0, 3).map((permission) => (
        <code>{permission}</code>
      ))}
      {more > 0 && <small>and {more} more</small>}
    </span>
  );
}

export function Badges({ template: { status, repository } }: { template: RoleTemplate }): JSX.Element {
  return (
    <span class="badges">
      <span class="badge">{descriptionOf(DOMAINS.RoleTemplate.Status, status, useVisit().context.language)}</span>
      <RepositoryBadges repository={repository} />
    </span>
  );
}

export function TemplateFacts({ template, changedAt }: { template: RoleTemplate; changedAt?: number }): JSX.Element {
  const visit = useVisit();
  const { repository, requiredModule: module } = template;
  const facts = {
    Description: template.description,
    'User level': levelName(template.requiredUserLevel),
    Type: typeName(template.type),
    Module: module.moduleId && <a href={visit.href(modulePath(module.moduleId))}>{module.name}</a>,
    Id: template.roleTemplateId,
    ...(repository && {
      Scope: repository.scope === 'GLOBAL' ? 'Global (imported)' : 'Local',
      'Last changed by': visit.userName(repository.changedBy.userId, changedAt),
    }),
  };
  return <Facts facts={facts} />;
}
