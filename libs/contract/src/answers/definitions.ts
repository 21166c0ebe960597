import { z } from 'zod';
import { description, repositoryGroup } from './shared.js';

export const DUTY = z
  .object({
    dutyId: z.int(),
    name: z.string(),
    description: z.string().nullable(),
    requiredUserLevel: z.int(),
    requiredUserLevelDescription: description,
    permissions: z.array(z.string()).describe('Such as order:approve'),
    conflictsWith: z.array(z.int()).describe('The duties that one person must not hold with it. It binds both ways'),
    repository: repositoryGroup,
    dutyLink: z.string(),
  })
  .meta({ id: 'Duty' });

export const MODULE = z
  .object({
    moduleId: z.int(),
    name: z.string(),
    description: z.string().nullable(),
    repository: repositoryGroup,
    moduleLink: z.string(),
  })
  .meta({ id: 'Module' });

export type Duty = z.infer<typeof DUTY>;
export type Module = z.infer<typeof MODULE>;
