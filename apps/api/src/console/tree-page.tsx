import type { ComponentChildren } from 'preact';
import { renderToString } from 'preact-render-to-string';

/** Any answer as a page of nested lists. */
export function treePage(body: object): string {
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>Rolebook</title>
      </head>
      <body>{tree(body)}</body>
    </html>
  );
  return `<!doctype html>${renderToString(page)}`;
}

function tree(value: unknown): ComponentChildren {
  if (Array.isArray(value))
    return (
      <ol>
        {value.map((item) => (
          <li>{tree(item)}</li>
        ))}
      </ol>
    );
  if (value === null || typeof value !== 'object') return `${(value ?? '') as string}`;
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return <dl>{entries.map(([name, inner]) => [<dt>{name}</dt>, <dd>{tree(inner)}</dd>])}</dl>;
}
