import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ApiError, type ErrorCode } from '#contract';
import { decodeBody, parseJson } from '#rambase';

const WRONG_TYPE: Record<string, ErrorCode> = {
  string: 'notText',
  boolean: 'notBoolean',
  array: 'notList',
  object: 'notGroup',
};

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The body, as the `question` that the operation declares. */
export const Question = createParamDecorator((_: unknown, host) => {
  const { call, bodyBytes, contentType = '' } = host.getArgByIndex<FastifyRequest>(0).context!;
  const text = /^application\/json\s*(;|$)/i.test(contentType) ? decodeBody(bodyBytes, contentType).trim() : '';
  const body = text && parseJson(text);
  if (!isObject(body)) throw new ApiError('notJsonObject');
  return checkedBy(call!.operation.question!.schema, body);
});

export function checkedOrFault<Checked>(schema: z.ZodType<Checked>, given: unknown): Checked | ApiError {
  const { data, error } = schema.safeParse(given, { reportInput: true });
  return error ? faultOf(error.issues[0]!) : data;
}

export function checkedBy<Checked>(schema: z.ZodType<Checked>, given: unknown): Checked {
  const checked = checkedOrFault(schema, given);
  if (checked instanceof ApiError) throw checked;
  return checked;
}

function faultOf(issue: z.core.$ZodIssue): ApiError {
  const path = issue.path.join('.') || 'An evaluation';
  if (issue.input === undefined || issue.input === null) return new ApiError('required', [path]);

  const shown = JSON.stringify(issue.input).replace(/^"|"$/g, '');
  if (issue.code === 'invalid_value') return new ApiError('parameterValue', [path, shown, issue.values.join(', ')]);
  if (issue.code === 'too_big' && issue.origin === 'array')
    return new ApiError('tooManyEvaluations', [Number(issue.maximum)]);

  const code = issue.code === 'invalid_type' ? WRONG_TYPE[issue.expected] : undefined;
  return code ? new ApiError(code, [path]) : new ApiError('parameterNumber', [path, shown]);
}
