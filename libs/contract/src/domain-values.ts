import { AssignmentStatus, TemplateStatus, TemplateType, UserLevel, UserStatus } from '#catalog';
import { translated, type Language, type Translations } from './language.js';

export type Domain = [key: number | string, description: Translations][];

const USER_LEVELS: Domain = [
  [UserLevel.PortalUser, ['Portal user', 'Portalbruker', 'Portalanvändare']],
  [UserLevel.User, ['User', 'Bruker', 'Användare']],
  [UserLevel.Partner, ['Partner', 'Partner', 'Partner']],
  [UserLevel.Administrator, ['Administrator', 'Administrator', 'Administratör']],
];

const ACTIVE: Translations = ['Active', 'Aktiv', 'Aktiv'];

const ROLE_TYPES: Domain = [
  [TemplateType.Company, ['Company', 'Firma', 'Företag']],
  [TemplateType.OrganizationalUnit, ['Organizational unit', 'Organisasjonsenhet', 'Organisationsenhet']],
];

export const DOMAINS = {
  RoleTemplate: {
    Status: [
      [TemplateStatus.New, ['New', 'Ny', 'Ny']],
      [TemplateStatus.Active, ACTIVE],
    ],
    Type: ROLE_TYPES,
    RequiredUserLevel: USER_LEVELS.slice(1),
    Scope: [
      ['LOCAL', ['Local', 'Lokal', 'Lokal']],
      ['GLOBAL', ['Global', 'Global', 'Global']],
    ],
  },
  Duty: { RequiredUserLevel: USER_LEVELS },
  Role: { Status: [[TemplateStatus.Active, ACTIVE]], Type: ROLE_TYPES, RequiredUserLevel: USER_LEVELS.slice(1) },
  User: {
    Status: [
      [UserStatus.Active, ACTIVE],
      [UserStatus.OnLeave, ['On leave', 'I permisjon', 'Tjänstledig']],
      [UserStatus.Inactive, ['Inactive', 'Inaktiv', 'Inaktiv']],
    ],
    UserLevel: USER_LEVELS,
  },
  UserAssignment: {
    Status: [
      [AssignmentStatus.NotYetActive, ['Not yet active', 'Ikke aktiv ennå', 'Ännu inte aktiv']],
      [AssignmentStatus.Active, ACTIVE],
      [AssignmentStatus.Ended, ['Ended', 'Avsluttet', 'Avslutad']],
    ],
  },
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
