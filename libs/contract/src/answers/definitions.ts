import { z } from 'zod';
import { component, description, repositoryGroup } from './shared.js';

export const DUTY = component('Duty', {
  dutyId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  requiredUserLevel: z.int(),
  requiredUserLevelDescription: description,
  permissions: z.array(z.string()).describe('Such as order:approve'),
  conflictsWith: z.array(z.int()).describe('The duties that one person must not hold with it. It binds both ways'),
  repository: repositoryGroup,
  dutyLink: z.string(),
});

export const MODULE = component('Module', {
  moduleId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  repository: repositoryGroup,
  moduleLink: z.string(),
});

export type Duty = z.infer<typeof DUTY>;
export type Module = z.infer<typeof MODULE>;
