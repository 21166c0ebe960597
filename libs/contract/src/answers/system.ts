import { z } from 'zod';
import { time, userReference } from './shared.js';

export const TOKEN = z
  .object({
    access_token: z.string(),
    token_type: z.literal('bearer'),
    expires_in: z.int(),
    scope: z.string().optional().describe('The permissions of the token, with spaces between'),
  })
  .meta({ id: 'Token' });

export const SESSION = z
  .object({ pid: z.int(), database: z.string(), apiClientId: z.string() })
  .meta({ id: 'Session' });

export const ERROR_MESSAGE = z
  .object({
    errorMessageId: z.int(),
    httpStatusCode: z.int(),
    message: z.string(),
    translatedMessage: z.string(),
    errorMessageLink: z.string(),
  })
  .meta({ id: 'ErrorMessage' });

export const DOMAIN_VALUE = z.object({ key: z.string(), description: z.string() }).meta({ id: 'DomainValue' });

export const API_OPERATION = z.object({ apiOperationId: z.int(), name: z.string() }).meta({ id: 'ApiOperation' });

export const OPERATION_INSTANCE = z
  .object({
    operationInstanceId: z
      .int()
      .describe('The sequence of its first event, or for a repeat that of the last about the object'),
    status: z.int().describe('Always 9, finished'),
    createdAt: time,
    createdBy: userReference,
    apiOperation: API_OPERATION,
    objectReference: z
      .object({
        objectId: z.int(),
        objectType: z.enum(['roleTemplate', 'user', 'userAssignment']),
        objectLink: z.string(),
      })
      .describe('What it changed or made'),
  })
  .meta({ id: 'OperationInstance' });

export const LIVENESS = z.object({ status: z.literal('live') }).meta({ id: 'Liveness' });

export const READINESS = z
  .object({
    status: z.enum(['ready', 'not ready', 'stopping']),
    log: z.enum(['up', 'down']),
    readModel: z.enum(['current', 'behind']),
    kafka: z.enum(['off', 'up', 'down']),
    relay: z.enum(['off', 'connecting', 'relaying', 'standby', 'failing']),
    problems: z.array(z.string()).describe('What stops this instance, and why its last write failed if it did'),
  })
  .meta({ id: 'Readiness' });

export type Session = z.infer<typeof SESSION>;
export type ApiOperation = z.infer<typeof API_OPERATION>;
export type OperationInstance = z.infer<typeof OPERATION_INSTANCE>;
export type Readiness = z.infer<typeof READINESS>;
