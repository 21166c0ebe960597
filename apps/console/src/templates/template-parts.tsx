import type { JSX } from 'preact';
import { descriptionOf, DOMAINS, type Duty, type RoleTemplate } from '#contract';
import { useVisit } from '../http/index.js';
import { Facts, levelName, Link, Named, objectPath, templatePath, typeName, type Column } from '../parts/index.js';
import { Badges } from '../repository/uncommitted.js';

export const TEMPLATE_COLUMN: Column<RoleTemplate> = {
  label: 'Name',
  sortBy: 'Name',
  cell: (template) => <Named to={templatePath(template.roleTemplateId)} {...template} />,
};

export const PERMISSIONS_COLUMN: Column<Duty> = { label: 'Permissions', class: 'wide-only', cell: somePermissions };

function somePermissions({ permissions }: Duty): JSX.Element {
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

export function TemplateBadges({ template }: { template: RoleTemplate }): JSX.Element {
  return (
    <Badges {...template}>
      <span class="badge">
        {descriptionOf(DOMAINS.RoleTemplate.Status, template.status, useVisit().context.language)}
      </span>
    </Badges>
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
