import { TemplateStatus, TemplateType, UserLevel } from '#catalog';
import { translated, type Language, type Translations } from './language.js';

export type Domain = [key: number | string, description: Translations][];

const USER_LEVELS: Domain = [
  [UserLevel.PortalUser, ['Portal user', 'Portalbruker', 'Portalanvändare']],
  [UserLevel.User, ['User', 'Bruker', 'Användare']],
  [UserLevel.Partner, ['Partner', 'Partner', 'Partner']],
  [UserLevel.Administrator, ['Administrator', 'Administrator', 'Administratör']],
];

export const DOMAINS = {
  RoleTemplate: {
    Status: [
      [TemplateStatus.New, ['New', 'Ny', 'Ny']],
      [TemplateStatus.Active, ['Active', 'Aktiv', 'Aktiv']],
    ],
    Type: [
      [TemplateType.Company, ['Company', 'Firma', 'Företag']],
      [TemplateType.OrganizationalUnit, ['Organizational unit', 'Organisasjonsenhet', 'Organisationsenhet']],
    ],
    RequiredUserLevel: USER_LEVELS.slice(1),
    Scope: [
      ['LOCAL', ['Local', 'Lokal', 'Lokal']],
      ['GLOBAL', ['Global', 'Global', 'Global']],
    ],
  },
  Duty: { RequiredUserLevel: USER_LEVELS },
} satisfies Record<string, Record<string, Domain>>;

/** A number between two keys has the lower one's description. */
export function descriptionOf(domain: Domain, value: number | string, language: Language): string {
  const [, description] = domain.findLast(([key]) =>
    typeof value === 'number' ? Number(key) <= value : key === value,
  )!;
  return translated(description, language);
}

export function domainValues(domain: Domain, language: Language): { key: string; description: string }[] {
  return domain.map(([key, description]) => ({ key: String(key), description: translated(description, language) }));
}
