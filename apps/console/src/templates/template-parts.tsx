import type { JSX } from 'preact';
import { descriptionOf, DOMAINS, type RoleTemplate } from '#contract';
import { useVisit } from '../http/visit.js';
import { Facts } from '../parts/layout.js';
import { Link } from '../parts/links.js';
import { objectPath } from '../parts/site-map.js';
import { levelName, typeName } from '../parts/wording.js';
import { RepositoryBadges } from '../repository/uncommitted.js';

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
    Module: module.moduleId && <Link to={objectPath({ type: 'module', id: module.moduleId })} label={module.name} />,
    Id: template.roleTemplateId,
    ...(repository && {
      Scope: repository.scope === 'GLOBAL' ? 'Global (imported)' : 'Local',
      'Last changed by': visit.userName(repository.changedBy.userId, changedAt),
    }),
  };
  return <Facts facts={facts} />;
}
