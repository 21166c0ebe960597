import type { DefinitionType } from '#catalog';
import { formsPath, objectPath } from '../repository/paths.js';

export const dutyPath = (id: number): string => objectPath({ type: 'duty', id });

export const modulePath = (id: number): string => objectPath({ type: 'module', id });

export const newDefinitionPath = (type: DefinitionType): string => `${formsPath(type)}/new`;

export const conflictsPath = (id: number): string => `${formsPath('duty')}/${id}/conflicts`;
