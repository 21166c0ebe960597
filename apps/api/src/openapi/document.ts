import type { INestApplication } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject, type OperationObject } from '@nestjs/swagger';
import type { SchemaObject, SecuritySchemeObject } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { OperationSpec } from '../http/operation.js';
import type { Permission } from '../settings/clients-file.js';
import { documented } from './operation-docs.js';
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

/** It must come before Nest adds its routes, whose declarations it collects. */
export function serveOpenApi(app: NestFastifyApplication): void {
  const operations = new Map<string, OperationSpec>();
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRoute', ({ method, url, config }) => {
    if (config?.operation) operations.set(`${String(method)} ${url.replace(/:(\w+)/g, '{$1}')}`, config.operation);
  });
  SwaggerModule.setup('docs', app, () => openApiDocument(app, operations), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Rolebook API',
    // The default validator badge is an outside asset.
    swaggerOptions: { validatorUrl: null },
    patchDocumentOnRequest: (request, _, document) => placed(document, (request as FastifyRequest).context!.baseUrl),
  });
}

function openApiDocument(app: INestApplication, operations: Map<string, OperationSpec>): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Rolebook')
    .setDescription(DESCRIPTION)
    .setVersion('1')
    .addSecurityRequirements('token')
    .addSecurityRequirements('login')
    .build();

  const operationIdFactory = (controller: string, method: string): string =>
    `${controller.replace('Controller', '')}_${method}`;
  const extraModels = [...operations.values()].flatMap(({ input, document }) =>
    [input?.dto ?? [], document?.dto ?? []].flat(),
  );
  const document = SwaggerModule.createDocument(app, base, { operationIdFactory, extraModels });
  for (const [path, item] of Object.entries(document.paths) as [string, Record<string, OperationObject>][]) {
    for (const [method, known] of Object.entries(item)) {
      const operation = operations.get(`${method.toUpperCase()} ${path}`)!;
      item[method] = documented(known, operation, { isRead: method === 'get', path });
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
