import { typeWidePermissionFor } from '#catalog';
import type { ListSource } from '#rambase';
import { AT_POSITION, CURRENT, meteredIn } from '../access-schema.js';
import { ASSIGNMENTS_OF_DEPLOYED_ROLES, IN_FORCE, WAS_IN_FORCE } from '../access/in-force.js';
import { USERNAME, validTo } from '../access/lists.js';
import { identity, integer } from '../list-fields.js';

/** One way in which a user comes to hold something. */
export interface StoredGrant {
  userId: number;
  username: string;
  roleId: number;
  roleName: string;
  dutyId: number;
  dutyName: string;
  permission: string | null;
  validTo: string | null;
}

const VALID_TO = "nullif(a.ends, '~')";

export const GRANT_JSON = `json_object('userId', u.id, 'username', u.username, 'roleId', r.id, 'roleName', r.name,
  'dutyId', d.id, 'dutyName', d.name, 'permission', p.permission, 'validTo', ${VALID_TO})`;

/** The grants at a time: of the rows that hold now, or of those that held at a position. */
export function grantsAt(now: string, position?: number): ListSource<StoredGrant> {
  const [when, inForce] = position === undefined ? [CURRENT, IN_FORCE] : [AT_POSITION, WAS_IN_FORCE];
  return {
    table: `${ASSIGNMENTS_OF_DEPLOYED_ROLES}
      JOIN role_duties AS h ON h.role_id = a.role_id
      JOIN deployed_duties AS d ON d.id = h.duty_id
      LEFT JOIN duty_permissions AS p ON p.duty_id = h.duty_id AND ${when('p')}`,
    where: [...['a', 'h', 'p'].map(meteredIn), ...['a', 'u', 'r', 'h', 'd'].map(when), inForce].join(' AND '),
    values: [],
    named: { now, position: position ?? null },
    item: GRANT_JSON,
    fields: {
      UserId: identity(integer('a.user_id')),
      Username: USERNAME,
      RoleId: identity(integer('a.role_id')),
      DutyId: identity(integer('h.duty_id')),
      Permission: {
        type: 'text',
        sql: 'p.permission',
        sortBy: "coalesce(p.permission, '')",
        isExact: true,
        // Whoever a check would allow is found, by the rule that a check goes by.
        wider: { of: typeWidePermissionFor, isWide: "p.permission NOT GLOB '*:*:*'" },
        isIdentity: true,
      },
      ValidTo: validTo(VALID_TO),
    },
  };
}
