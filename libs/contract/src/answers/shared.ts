import { z } from 'zod';

export const description = z.string().optional().describe('With $showDomainDescriptions=true');
export const userReference = z.object({ userId: z.int(), userLink: z.string() });
