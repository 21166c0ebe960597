import { z } from 'zod';

/** An object that OpenAPI lists among its components, under this name. */
export const component = <Shape extends z.ZodRawShape>(
  id: string,
  shape: Shape,
): z.ZodObject<z.core.util.Writeable<Shape>> => z.object(shape).meta({ id });

export const time = z.iso.datetime();
export const description = z.string().optional().describe('With $showDomainDescriptions=true');
export const userReference = component('UserReference', { userId: z.int(), userLink: z.string() });
/** With the name that the id stood for at the time. */
export const author = z.object({ userId: z.int(), name: z.string().nullable(), userLink: z.string() });

export const repositoryGroup = component('RepositoryState', {
  scope: z.enum(['LOCAL', 'GLOBAL']).describe('GLOBAL if imported'),
  scopeDescription: description,
  isChanged: z.boolean().describe('The working and the committed version differ'),
  changedBy: userReference,
  isPendingDeployment: z.boolean().describe('The committed and the deployed version differ'),
})
  .optional()
  .describe('Needs the permission repository:read');
