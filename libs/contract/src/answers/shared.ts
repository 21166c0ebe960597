import { z } from 'zod';

export const time = z.iso.datetime();
export const description = z.string().optional().describe('With $showDomainDescriptions=true');
export const userReference = z.object({ userId: z.int(), userLink: z.string() }).meta({ id: 'UserReference' });
/** With the name that the id stood for at the time. */
export const author = z.object({ userId: z.int(), name: z.string().nullable(), userLink: z.string() });

export const repositoryGroup = z
  .object({
    scope: z.enum(['LOCAL', 'GLOBAL']).describe('GLOBAL if imported'),
    scopeDescription: description,
    isChanged: z.boolean().describe('The working and the committed version differ'),
    changedBy: userReference,
    isPendingDeployment: z.boolean().describe('The committed and the deployed version differ'),
  })
  .meta({ id: 'RepositoryState' })
  .optional()
  .describe('Needs the permission repository:read');
