import type { INestApplication } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject, type OperationObject } from '@nestjs/swagger';
import type { ParameterObject, SchemaObject, SecuritySchemeObject } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Dto } from '#rambase';
import type { OperationSpec } from '../http/index.js';
import type { Permission } from '../settings/index.js';
import { parametersOf, type Route } from './parameters.js';
import { responsesOf } from './responses.js';
import { allSchemas, nameOf, objectOf, referenceTo, TEXT } from './schemas.js';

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
  const extraModels = [...operations.values()]
    .flatMap(({ input, document }) => [input?.dto, document?.dto])
    .filter((dto) => !!dto);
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

/** What Nest knows of a route, with all that follows from the route's declaration, method and path. */
function documented(known: OperationObject, operation: OperationSpec, route: Route): OperationObject {
  const { summary, isOpen, needs = [], needsOneOf, input, file, question } = operation;
  const logins = needsOneOf?.map((permission) => ({ login: [permission] })) ?? [{ login: needs }];
  return {
    ...known,
    summary,
    description: descriptionOf(operation),
    security: isOpen ? [] : [{ token: [] }, ...logins],
    parameters: parametersOf(operation, route, known.parameters as ParameterObject[]),
    responses: responsesOf(operation, route),
    ...(input && requestBody(input)),
    ...(file && fileBody(file)),
    ...(question && questionBody(question)),
  };
}

function descriptionOf(operation: OperationSpec): string | undefined {
  const { needs, needsOneOf, needsToLook, version = 1 } = operation;
  const needed = needs?.join(', ') ?? needsOneOf?.join(' or ');
  if (needed === undefined) return undefined;
  const instead = needsToLook ? `, or only ${needsToLook.join(', ')} where nothing is changed` : '';
  return `Needs ${needed}${instead}. Version ${version}.`;
}

/** Without a DTO's `example`, /docs fills every field with a placeholder, and such a body is refused. */
function requestBody({ wrapper, dto, isOptional }: Required<OperationSpec>['input']): Partial<OperationObject> {
  const description = 'JSON, wrapped or bare. The same tree in PascalCase is read as XML.';
  const { example } = dto as Dto & { example?: object };
  const json = { schema: objectOf({ [wrapper]: referenceTo(dto.name) }), example: example && { [wrapper]: example } };
  return { requestBody: { description, required: !isOptional, content: { 'application/json': json } } };
}

function fileBody({ mediaTypes, maxMebibytes, example }: Required<OperationSpec>['file']): Partial<OperationObject> {
  const description = `The file itself, not a form, of up to ${maxMebibytes} MiB. Its bytes tell its format.`;
  const content = Object.fromEntries(
    mediaTypes.map((type, index) => [
      type,
      index === 0 ? { schema: TEXT, example } : { schema: { ...TEXT, format: 'binary' } },
    ]),
  );
  return { requestBody: { description, required: true, content } };
}

function questionBody({ schema, example }: Required<OperationSpec>['question']): Partial<OperationObject> {
  return {
    requestBody: { required: true, content: { 'application/json': { schema: referenceTo(nameOf(schema)), example } } },
  };
}
