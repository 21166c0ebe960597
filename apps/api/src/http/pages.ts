import type { RequestContext } from './request-context.js';

/** What a global module may provide to show the API in a browser. Without one, the API has no HTML. */
export abstract class Pages {
  /** The access token that a browser has brought. */
  abstract tokenOf(context: RequestContext): string | undefined;
  abstract render(status: number, body: object, context: RequestContext): { html: string; headers: object };
}
