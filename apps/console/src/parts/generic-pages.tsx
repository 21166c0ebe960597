import type { ComponentChildren, JSX } from 'preact';
import type { ErrorBody } from '#contract';
import { useVisit } from '../http/index.js';
import { Heading, Layout } from './layout.js';
import { Link } from './links.js';

/** Any answer that has no page of its own, field by field. */
export function TreePage({ body }: { body: object }): JSX.Element {
  const { call } = useVisit().context;
  const title = call?.operation.summary ?? 'Answer';
  return (
    <Layout title={title}>
      <Heading title={title} />
      <div class="card padded tree">{tree(body)}</div>
    </Layout>
  );
}

/** Only the API's own links have such names, so no text that a user wrote becomes one. */
const isLink = (name: string, value: unknown): value is string =>
  /(Link|Page)$/.test(name) && typeof value === 'string';

function tree(value: unknown): ComponentChildren {
  if (value === null || (Array.isArray(value) && value.length === 0)) return <span class="quiet">None</span>;
  if (Array.isArray(value))
    return (
      <ol>
        {value.map((item) => (
          <li>{tree(item)}</li>
        ))}
      </ol>
    );
  if (typeof value !== 'object') return `${value as string}`;

  const fields = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return (
    <dl>
      {fields.map(([name, inner]) => (
        <div>
          <dt>{name}</dt>
          <dd>{isLink(name, inner) ? <a href={inner}>{inner}</a> : tree(inner)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function ErrorPage({ error }: { error: ErrorBody }): JSX.Element {
  return (
    <Layout title={error.httpStatusDescription}>
      <Heading title={error.httpStatusDescription} />
      <div class="card padded">
        {[error, ...error.innerErrors].map((fault) => (
          <ErrorText error={fault} />
        ))}
      </div>
      <p>
        <Link to="/" label="Go to the start page" />
      </p>
    </Layout>
  );
}

export function ErrorText({ error }: { error: ErrorBody }): JSX.Element {
  const { message, translatedMessage, httpStatusCode, errorMessage } = error;
  return (
    <p class="lines">
      <span class="block">{message}</span>
      {translatedMessage !== message && <span class="block">{translatedMessage}</span>}
      <small>
        Error {errorMessage.errorMessageId}, HTTP status {httpStatusCode}
      </small>
    </p>
  );
}
