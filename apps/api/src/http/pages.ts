import type { RequestContext } from './request-context.js';

/** What a browser is to keep, and for how long. */
export interface Cookie {
  value: string;
  seconds: number;
}

/** What a global module may provide to show the API in a browser. Without one, the API has no HTML. */
export abstract class Pages {
  /** The session's cookie, if a browser has brought one. */
  abstract cookieOf(context: RequestContext): string | undefined;
  /** The headers that give a browser another in its place. */
  abstract headersFor(cookie: Cookie, context: RequestContext): Record<string, string>;
  abstract render(status: number, body: object, context: RequestContext): { html: string; headers: object };
}
