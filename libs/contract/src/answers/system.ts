import { z } from 'zod';
import { component, time, userReference } from './shared.js';

export const TOKEN = component('Token', {
  access_token: z.string(),
  token_type: z.literal('bearer'),
  expires_in: z.int(),
  scope: z.string().optional().describe('The permissions of the token, with spaces between'),
});

export const SESSION = component('Session', { pid: z.int(), database: z.string(), apiClientId: z.string() });

export const ERROR_MESSAGE = component('ErrorMessage', {
  errorMessageId: z.int(),
  httpStatusCode: z.int(),
  message: z.string(),
  translatedMessage: z.string(),
  errorMessageLink: z.string(),
});

export const DOMAIN_VALUE = component('DomainValue', { key: z.string(), description: z.string() });

export const API_OPERATION = component('ApiOperation', { apiOperationId: z.int(), name: z.string() });

export const OPERATION_INSTANCE = component('OperationInstance', {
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
});

export const LIVENESS = component('Liveness', { status: z.literal('live') });

export const READINESS = component('Readiness', {
  status: z.enum(['ready', 'not ready', 'stopping']),
  log: z.enum(['up', 'down']),
  readModel: z.enum(['current', 'behind']),
  kafka: z.enum(['off', 'up', 'down']),
  relay: z.enum(['off', 'connecting', 'relaying', 'standby', 'failing']),
  problems: z.array(z.string()).describe('What stops this instance, and why its last write failed if it did'),
});

export type Session = z.infer<typeof SESSION>;
export type ApiOperation = z.infer<typeof API_OPERATION>;
export type OperationInstance = z.infer<typeof OPERATION_INSTANCE>;
export type Readiness = z.infer<typeof READINESS>;
