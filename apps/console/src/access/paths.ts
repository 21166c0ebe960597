import type { AssignmentId } from '#catalog';
import { SECTIONS } from '../parts/sections.js';

export const userPath = (id: number): string => `${SECTIONS.users.path}/${id}`;

export const userActionPath = (id: number, action: 'edit' | 'status' | 'assign'): string =>
  `/console/users/${id}/${action}`;

export const NEW_USER_PATH = '/console/users/new';

export const rolePath = (id: number): string => `${SECTIONS.roles.path}/${id}`;

export const assignToRolePath = (id: number): string => `/console/roles/${id}/assign`;

export const assignmentActionPath = ({ roleId, userAssignmentId }: AssignmentId, action: 'edit' | 'end'): string =>
  `/console/roles/${roleId}/assignments/${userAssignmentId}/${action}`;
