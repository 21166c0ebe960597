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

function headersAllowing(...sources: string[]): Record<string, string> {
  const policy = ["default-src 'none'", ...sources, "form-action 'self'", "base-uri 'none'", "frame-ancestors 'none'"];
  return {
    'Content-Security-Policy': policy.join('; '),
    // Not no-referrer, under which a browser sends its own forms with "Origin: null".
    'Referrer-Policy': 'same-origin',
    'X-Frame-Options': 'DENY',
  };
}

export const PAGE_HEADERS = headersAllowing("style-src 'self'", "img-src 'self'");

/** Swagger UI is a script with inline styles and images. It too gets nothing from outside. */
export const DOCS_HEADERS = headersAllowing(
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
);
