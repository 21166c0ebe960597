import type { OperationInstance } from '#contract';
import type { Paging } from '#rambase';
import type { Reply } from './round-trip.js';
import { Transport, type ConnectionOptions, type Request } from './transport.js';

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

/** The shapes of request that the client's methods share. */
export abstract class ClientBase {
  protected readonly transport: Transport;

  constructor(options: ConnectionOptions) {
    this.transport = new Transport(options);
  }

  /** Every answer is wrapped in one named field. */
  protected async one<Resource>(request: Request): Promise<Resource> {
    const { body } = await this.transport.send<object | undefined>(request);
    return Object.values(body ?? {})[0] as Resource;
  }

  protected async tagged<Resource>(request: Request): Promise<Resource & { etag: string }> {
    const { body, etag } = await this.transport.send<Record<string, Resource>>(request);
    // An author has none, and a caller without access:read gets none for a user or an assignment.
    return { ...Object.values(body)[0]!, ...(etag !== null && { etag }) } as Resource & { etag: string };
  }

  /** What was read may be sent back. Its `etag` then sees to it that nobody's change since is undone. */
  protected update<Resource>(
    path: string,
    wrapper: string,
    sent: object,
    options?: WriteOptions,
  ): Promise<Resource & { etag: string }> {
    const { etag, ...fields } = sent as { etag?: string };
    const ifMatch = options?.ifMatch ?? etag;
    return this.tagged({ method: 'PUT', path, body: { [wrapper]: fields }, ...options, ifMatch });
  }

  protected async list<Item>(
    path: string,
    { filter, orderBy, limit = Infinity }: ListOptions = {},
    onEachPage: Request['query'] = {},
  ): Promise<List<Item>> {
    const items: Item[] = [];
    let position: number | undefined;
    let query: Request['query'] = { $filter: filter, $orderby: orderBy, $top: limit < Infinity ? limit : '$max' };
    while (query) {
      const reply: Reply<{ paging: Paging }> = await this.transport.send({
        method: 'GET',
        path,
        query: { ...query, ...onEachPage },
      });
      const { paging, ...page } = reply.body;
      items.push(...(Object.values(page)[0] as Item[]));
      position ??= reply.position ?? 0;
      query = paging.nextPageKey && items.length < limit ? { $pageKey: paging.nextPageKey } : undefined;
    }
    return { items: items.slice(0, limit), position: position! };
  }

  /** Runs one of a resource's API operations. Some take access away, so no other answer may pass for its success. */
  protected run(
    resource: string,
    apiOperationId: number,
    options?: WriteOptions,
    parameters: object = {},
  ): Promise<OperationInstance> {
    const path = `${resource}/api-operations/${apiOperationId}/instances`;
    const isExpected = (body: object | undefined): boolean => Object.hasOwn(body ?? {}, 'operationInstance');
    return this.one({ method: 'POST', path, body: { parameters }, isExpected, ...options });
  }
}
