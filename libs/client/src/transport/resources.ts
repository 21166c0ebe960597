import type { OperationInstance } from '#contract';
import type { Paging } from '#rambase';
import type { Request, Transport } from './transport.js';

export interface ListOptions {
  filter?: string;
  orderBy?: string;
  /** Default: every item, page after page. */
  limit?: number;
}

export interface List<Item> {
  items: Item[];
  /** The position of the first page: nothing that changed up to it is missing. */
  position: number;
}

export type WriteOptions = Pick<Request, 'idempotencyKey' | 'ifMatch'>;

export type RequestOptions = Omit<Request, 'method' | 'path'>;

type Tagged<Resource> = Resource & { etag: string };

/** The shapes of request and answer that the API's routes share. */
export class Resources {
  constructor(private readonly transport: Transport) {}

  /** Every answer is wrapped in one named field. */
  async one<Resource>(method: Request['method'], path: string, options?: RequestOptions): Promise<Resource> {
    const { body } = await this.transport.send<object | undefined>({ method, path, ...options });
    return Object.values(body ?? {})[0] as Resource;
  }

  async tagged<Resource>(method: Request['method'], path: string, options?: RequestOptions): Promise<Tagged<Resource>> {
    const { body, etag } = await this.transport.send<Record<string, Resource>>({ method, path, ...options });
    // An author has none, and a caller without access:read gets none for a user or an assignment.
    return { ...Object.values(body)[0]!, ...(etag !== null && { etag }) } as Tagged<Resource>;
  }

  /** What was read may be sent back. Its `etag` then sees to it that nobody's change since is undone. */
  update<Resource>(path: string, wrapper: string, sent: object, options?: RequestOptions): Promise<Tagged<Resource>> {
    const { etag, ...fields } = sent as { etag?: string };
    const ifMatch = options?.ifMatch ?? etag;
    return this.tagged('PUT', path, { body: { [wrapper]: fields }, ...options, ifMatch });
  }

  async list<Item>(
    path: string,
    { filter, orderBy, limit = Infinity }: ListOptions = {},
    onEachPage: Request['query'] = {},
  ): Promise<List<Item>> {
    const items: Item[] = [];
    let position: number | undefined;
    let query: Request['query'] = { $filter: filter, $orderby: orderBy, $top: limit < Infinity ? limit : '$max' };
    while (query) {
      const request: Request = { method: 'GET', path, query: { ...query, ...onEachPage } };
      const reply = await this.transport.send<{ paging: Paging }>(request);
      const { paging, ...page } = reply.body;
      items.push(...(Object.values(page)[0] as Item[]));
      position ??= reply.position ?? 0;
      query = paging.nextPageKey && items.length < limit ? { $pageKey: paging.nextPageKey } : undefined;
    }
    return { items: items.slice(0, limit), position: position! };
  }

  /** Runs one of a resource's API operations. Some take access away, so no other answer may pass for its success. */
  run(resource: string, operationId: number, options?: RequestOptions, parameters = {}): Promise<OperationInstance> {
    const path = `${resource}/api-operations/${operationId}/instances`;
    const isExpected = (body: object | undefined): boolean => Object.hasOwn(body ?? {}, 'operationInstance');
    return this.one('POST', path, { body: { parameters }, isExpected, ...options });
  }

  /** Asks one of AuthZEN's routes, whose answers are not wrapped. */
  async check<Answer extends object>(route: string, body: object, isExpected: Request['isExpected']): Promise<Answer> {
    const path = `/access/v1/${route}`;
    return (await this.transport.send<Answer>({ method: 'POST', path, body, isCheck: true, isExpected })).body;
  }
}
