import type { INestApplication } from '@nestjs/common';
import {
  DocumentBuilder,
  SwaggerModule,
  type OpenAPIObject,
  type OperationObject,
  type ParameterObject,
  type SchemaObject,
} from '@nestjs/swagger';
import { admitNullGroups, ERROR_SCHEMA } from './schemas.js';

const header = (name: string, description: string, schema: object = { type: 'string' }): ParameterObject => ({
  name,
  in: 'header',
  description,
  schema,
});

export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => openApiDocument(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Rolebook API',
    // The default validator badge is an outside asset.
    swaggerOptions: { validatorUrl: null },
  });
}

function openApiDocument(app: INestApplication): OpenAPIObject {
  const flows = { clientCredentials: { tokenUrl: '/oauth2/access_token', scopes: {} } };
  const base = new DocumentBuilder()
    .setTitle('Rolebook')
    .setDescription('Role templates, their duties and their way from an edit to a deployment.')
    .setVersion('1')
    .addOAuth2({ type: 'oauth2', flows }, 'login')
    .addBearerAuth(undefined, 'token')
    .addSecurityRequirements('token')
    .addSecurityRequirements('login')
    .build();

  const operationIdFactory = (controller: string, method: string): string =>
    `${controller.replace('Controller', '')}_${method}`;
  const document = SwaggerModule.createDocument(app, base, { operationIdFactory });
  const schemas = document.components!.schemas as Record<string, SchemaObject>;
  Object.values(schemas).forEach(admitNullGroups);
  schemas.Error = ERROR_SCHEMA;

  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(item) as [string, OperationObject][]) {
      operation.parameters = [...impliedParameters(method, path), ...(operation.parameters ?? [])];
    }
  }
  return document;
}

/** What follows from a route's method and path alone. */
function impliedParameters(method: string, path: string): ParameterObject[] {
  if (!path.startsWith('/system/')) return [];

  const ids = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]): ParameterObject => {
    const example = { commitId: 1, errorMessageId: 109048 }[name!] ?? 100000;
    return { name: name!, in: 'path', required: true, schema: { type: 'integer', minimum: 0, example } };
  });
  const isWrite = method !== 'get';
  return [
    ...ids,
    header('Rolebook-Min-Position', 'Catch up to this position first; 503 after 5 s', { type: 'integer', minimum: 0 }),
    ...(isWrite
      ? [header('Idempotency-Key', 'A repeat within 24 hours writes nothing', { type: 'string', maxLength: 255 })]
      : []),
    ...(isWrite && /\{(roleTemplate|duty|module)Id\}/.test(path)
      ? [header('If-Match', 'The ETag of the first object in the path')]
      : []),
  ];
}
