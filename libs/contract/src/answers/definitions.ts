import { z } from 'zod';
import { description } from './shared.js';

export const DUTY = z.object({
  dutyId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  requiredUserLevel: z.int(),
  requiredUserLevelDescription: description,
  dutyLink: z.string(),
});

export const MODULE = z.object({
  moduleId: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  moduleLink: z.string(),
});

export type Duty = z.infer<typeof DUTY>;
export type Module = z.infer<typeof MODULE>;
