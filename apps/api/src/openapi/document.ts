import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { OpenAPIObject, OperationObject, SchemaObject, SecuritySchemeObject } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Permission } from '../settings/clients-file.js';
import { addImplied } from './implied.js';
import { allSchemas } from './schemas.js';

const DESCRIPTION = `Role templates, their duties and their way from an edit to a deployment. Users, their roles, and what they may do.

The schemas describe JSON. XML has the same tree with its names in PascalCase: the JSON's first field is the root element, \
\`Paging\` is the last element inside it, a list's items are named in the singular, and null is an empty element. \
HTML shows the same data to people, and its markup may change. In an event stream, each message's \`data\` is one item of the list.`;

const SCOPES: Record<Permission, string> = {
  'templates:read': 'Read templates, roles, duties and modules',
  'templates:write': 'Change them',
  'repository:read': 'Read changes, commits, history, bundles and events',
  'repository:commit': 'Commit',
  'repository:deploy': 'Deploy a commit',
  'repository:approve': 'Approve a commit that others made',
  'access:read': 'Read users, assignments and grants',
  'access:write': 'Change users and assignments',
  'access:check': 'Ask whether a user may do something',
};

export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => openApiDocument(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Rolebook API',
    // The default validator badge is an outside asset.
    swaggerOptions: { validatorUrl: null },
    patchDocumentOnRequest: (request, _, document) => placed(document, (request as FastifyRequest).context!.baseUrl),
  });
}

function openApiDocument(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Rolebook')
    .setDescription(DESCRIPTION)
    .setVersion('1')
    .addSecurityRequirements('token')
    .addSecurityRequirements('login')
    .build();

  const operationIdFactory = (controller: string, method: string): string =>
    `${controller.replace('Controller', '')}_${method}`;
  const document = SwaggerModule.createDocument(app, base, { operationIdFactory });
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(item) as [string, OperationObject][]) {
      addImplied(operation, method, path);
    }
  }
  const schemas = allSchemas(document.components!.schemas as Record<string, SchemaObject>);
  return { ...document, components: { schemas } };
}

/** A gateway may serve the API under a path. The host is left to the reader, who knows it better. */
function placed(document: OpenAPIObject, baseUrl: string): OpenAPIObject {
  const prefix = baseUrl.replace(/^\w+:\/\/[^/]*/, '');
  const securitySchemes: Record<string, SecuritySchemeObject> = {
    login: {
      type: 'oauth2',
      flows: { clientCredentials: { tokenUrl: `${prefix}/oauth2/access_token`, scopes: SCOPES } },
    },
    token: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
  };
  return { ...document, servers: [{ url: prefix || '/' }], components: { ...document.components, securitySchemes } };
}
