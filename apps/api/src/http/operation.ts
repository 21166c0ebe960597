import type { SchemaObject } from '@nestjs/swagger';
import type { z } from 'zod';
import type { Language } from '#contract';
import type { Dto, ListField, ListSource } from '#rambase';
import type { Permission } from '../settings/index.js';

/** A larger body is not even parsed on the main thread. The largest template fits. */
export const MAX_LIGHT_BODY_BYTES = 32 * 1024;

export interface QueryParameter {
  schema: SchemaObject;
  description?: string;
  required?: boolean;
  /** Otherwise an empty one is refused, as more likely a script's unset variable than a wish for the default. */
  mayBeEmpty?: boolean;
}

/** All that is declared about a route. The same declaration is enforced on requests and printed in OpenAPI. */
export interface OperationSpec {
  summary: string;
  /** No token is needed. */
  isOpen?: boolean;
  /** A route that `Pages` adds: always HTML, and open to a browser's token whatever the method. */
  isPage?: boolean;
  needs?: Permission[];
  /** Enough instead, for a request that changes nothing. The handler requires `needs` for one that does. */
  needsToLook?: Permission[];
  /** Or any one of these admits a request, and the handler requires the one that its body turns out to need. */
  needsOneOf?: Permission[];
  /** The resource's version, for `$useMinimumVersion`. The default is 1. */
  version?: number;
  takesAsOf?: boolean;
  /** Its own query parameters. Any that is neither here nor common to its kind of route is refused. */
  parameters?: Record<string, QueryParameter>;
  /** A login with several companies must name one, since an answer for the wrong one could let someone in. */
  needsCompany?: boolean;
  input?: { wrapper: string; dto: Dto; maxMebibytes?: number; isOptional?: boolean };
  /** Or the body is a file, which the handler reads. The example is of the first type. */
  file?: { mediaTypes: string[]; maxMebibytes: number; example: string };
  /** Or the route follows OpenID AuthZEN: its body is plain JSON, it changes nothing, and it only ever answers in JSON. */
  question?: { schema: z.ZodType; example: object };
  /** The default is 200. */
  status?: number | number[];
  /** The answer is `{[root]: item}`, or a list of such items. */
  output?: { root: string; item: z.ZodObject; isList?: boolean };
  /** Without access:read, the list leaves out what is about people, and a header says so. */
  withholdsPeople?: boolean;
  /**
   * All of the answer's item that a caller without access:read gets. `isFirstAnswer` is false for a repeat, and for a
   * write that changed nothing, either of which would otherwise serve as a read.
   */
  withoutPeople?: (item: never, circumstances: { isFirstAnswer: boolean; language: Language }) => object;
  /** The list can also be followed as an event stream. */
  canBeFollowed?: boolean;
  /** The groups of an item that `$expand` may add to a `$select`. */
  expands?: string[];
  /** Or it is a document that a request may send back whole, so `$select` does not apply. */
  document?: { root: string; dto: Dto };
  /** Or it is plain JSON, outside the RamBase conventions. */
  plain?: z.ZodType;
  /** Or it is plain text. */
  isText?: boolean;
  /** The list takes filters, sorting and paging. */
  paged?: { fields: Record<string, ListField>; maxTop: number };
}

declare module 'fastify' {
  interface FastifyContextConfig {
    operation?: OperationSpec;
  }
}

/** What a list with filters, sorting and paging declares. */
export function listOf<Root extends string>(
  root: Root,
  item: z.ZodObject,
  source: ListSource<unknown>,
  maxTop = 1000,
): Required<Pick<OperationSpec, 'output' | 'paged'>> & { output: { root: Root } } {
  return { output: { root, item, isList: true }, paged: { fields: source.fields, maxTop } };
}

/** A stranger's body is read on the main thread, so it must be light. */
export const maxBodyBytesOf = (operation: OperationSpec | undefined): number =>
  operation?.isOpen ? MAX_LIGHT_BODY_BYTES : ((operation?.input ?? operation?.file)?.maxMebibytes ?? 1) * 2 ** 20;
