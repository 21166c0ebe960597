import type { OperationObject, ParameterObject } from '@nestjs/swagger';
import type { Dto } from '#rambase';
import type { OperationSpec } from '../http/operation.js';
import { parametersOf, type Route } from './parameters.js';
import { responsesOf } from './responses.js';
import { nameOf, objectOf, referenceTo, TEXT } from './schemas.js';

/** What Nest knows of a route, with all that follows from the route's declaration, method and path. */
export function documented(known: OperationObject, operation: OperationSpec, route: Route): OperationObject {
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
