import { z } from 'zod';
import { component, description, repositoryGroup } from './shared.js';

export const ROLE_TEMPLATE = component('RoleTemplate', {
  roleTemplateId: z.int(),
  status: z.int().describe('1 new, 4 active once deployed'),
  statusDescription: description,
  name: z.string(),
  description: z.string().nullable(),
  type: z.int().describe('1 company, 2 organizational unit'),
  typeDescription: description,
  requiredUserLevel: z.int(),
  requiredUserLevelDescription: description,
  requiredModule: z.object({
    moduleId: z.int().nullable(),
    name: z.string().nullable(),
    moduleLink: z.string().nullable(),
  }),
  repository: repositoryGroup,
  roleTemplateLink: z.string(),
});

export type RoleTemplate = z.infer<typeof ROLE_TEMPLATE>;
