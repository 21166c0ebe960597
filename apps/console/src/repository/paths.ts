import type { ObjectId, ObjectType } from '#catalog';
import type { NamedObject } from '#contract';
import { SECTIONS, type Section } from '../parts/sections.js';

export const commitPath = (id: number): string => `${SECTIONS.commits.path}/${id}`;

export const approvalPath = (id: number): string => `/console/commits/${id}/approval`;

export const deploymentPath = (id: number): string => `/console/commits/${id}/deployment`;

export const revertPath = (id: number): string => `/console/commits/${id}/revert`;

export const PROMOTION_PATH = '/console/promotion';

export const SECTION_OF: Record<ObjectType, Section> = {
  roleTemplate: SECTIONS.templates,
  duty: SECTIONS.duties,
  module: SECTIONS.modules,
};

export const objectIdOf = ({ objectType: type, objectId: id }: NamedObject): ObjectId => ({ type, id });

export const objectPath = ({ type, id }: ObjectId): string => `${SECTION_OF[type].path}/${id}`;

export const historyPath = (object: ObjectId): string => `${objectPath(object)}/history`;

export const formsPath = (type: ObjectType): string => SECTION_OF[type].path.replace('/system/', '/console/');

export const goBackPath = ({ type, id }: ObjectId, action: 'discard' | 'restore'): string =>
  `${formsPath(type)}/${id}/${action}`;
