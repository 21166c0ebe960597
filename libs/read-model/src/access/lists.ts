import { foldCase, TemplateStatus, type Assignment, type User, type Versioned } from '#catalog';
import type { NotInForceReason } from '#contract';
import type { ListField, ListSource } from '#rambase';
import { CURRENT, meteredIn } from '../access-schema.js';
import { among, dutyIdsIn, integer, key, loose, objectsAt, prose, state, text } from '../list-fields.js';
import type { Sql } from '../sql.js';
import { ASSIGNMENTS_OF_ANY_ROLE, IN_FORCE, IS_OPEN, NOT_IN_FORCE_BECAUSE, STATUS } from './in-force.js';

const DEPLOYED_FIELDS = {
  Name: prose(state('deployed.name')),
  Description: loose(prose(state('deployed.description'))),
  RequiredUserLevel: integer(state('deployed.requiredUserLevel')),
};

export const ROLES = objectsAt('roleTemplate', 'deployed', {
  RoleId: integer('id'),
  ...DEPLOYED_FIELDS,
  Status: integer(`(${TemplateStatus.Active} + 0)`),
  Type: integer(state('deployed.type')),
  DutyId: dutyIdsIn('deployed'),
});

export const deployedDutiesAmong = (dutyIds: number[]): ListSource<Versioned<'duty'>> =>
  among(objectsAt('duty', 'deployed', { DutyId: integer('id'), ...DEPLOYED_FIELDS }), dutyIds);

export const permissionsOf = (dutyId: number): ListSource<string> => ({
  table: 'duty_permissions AS p',
  where: `duty_id = ? AND ${CURRENT('p')}`,
  values: [dutyId],
  item: 'json_quote(permission)',
  fields: { Name: { type: 'text', sql: 'permission', isExact: true } },
});

export const USERNAME = prose('u.username', 'u.username_folded');

/** Each word of a search must be somewhere in a user's names, username or email. */
export function usersFoundBy(search: string | undefined): ListSource<User> {
  const words = [...new Set(foldCase(search ?? '').match(/\S+/g))];
  return {
    table: 'users AS u',
    where: [CURRENT('u'), ...words.map(() => 'instr(searched_folded, ?)')].join(' AND '),
    values: words,
    parameters: search === undefined ? undefined : { search },
    item: 'state',
    fields: {
      UserId: integer('id'),
      Status: integer('status'),
      FirstName: loose(prose(state('firstName'))),
      Name: prose(state('name')),
      UserLevel: integer('level'),
      Username: USERNAME,
      Email: loose(prose(state('email'))),
      MobilePhone: loose(text(state('mobilePhone'))),
    },
  };
}

/** An assignment, as it is judged at some time. */
export interface JudgedAssignment extends Assignment {
  status: number;
  notInForceBecause: NotInForceReason | null;
  username: string;
  /** `null` while the role is not deployed. */
  roleName: string | null;
}

const SOON_MS = 30 * 24 * 60 * 60 * 1000;

const ofAssignment = (field: string): string => `(a.state ->> '$.${field}')`;

export function assignmentsAt(now: string, roleId?: number): ListSource<JudgedAssignment> {
  return {
    table: ASSIGNMENTS_OF_ANY_ROLE,
    where: [meteredIn('a'), CURRENT('a'), ...(roleId === undefined ? [] : ['a.role_id = ?'])].join(' AND '),
    values: roleId === undefined ? [] : [roleId],
    named: { now, soon: new Date(Date.parse(now) + SOON_MS).toISOString() },
    item: `json_set(a.state, '$.status', ${STATUS}, '$.notInForceBecause', ${NOT_IN_FORCE_BECAUSE}, '$.username', u.username, '$.roleName', r.name)`,
    fields: {
      UserAssignmentId: integer('a.id'),
      Status: { ...integer(STATUS), unlessNamed: IS_OPEN },
      ValidFrom: { type: 'time', sql: ofAssignment('validFrom') },
      ValidTo: validTo(ofAssignment('validTo')),
      Comment: loose(prose(ofAssignment('comment'))),
      UserId: integer('a.user_id'),
      Username: USERNAME,
      RoleId: integer('a.role_id'),
      InForce: key(`(${IN_FORCE} IS TRUE)`),
      ExpiringSoon: key(`(${IS_OPEN} AND a.ends <= :soon)`),
    },
  };
}

export function judgedAssignment(sql: Sql, id: number, now: string): JudgedAssignment {
  const { item, table, where } = assignmentsAt(now);
  return sql.jsonRows<JudgedAssignment>(`SELECT ${item} FROM ${table} WHERE ${where} AND a.id = ?`, { now }, id)[0]!;
}

/** "No end" sorts last. */
export const validTo = (sql: string): ListField => ({ type: 'time', sql, sortBy: `coalesce(${sql}, '~')` });
