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
