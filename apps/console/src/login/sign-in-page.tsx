import { randomBytes } from 'node:crypto';
import { Answer, withQuery, type Cookie, type RequestContext } from '#api';
import { ApiError, type ErrorBody } from '#contract';
import { Page, pathPrefixOf, readCookie, setCookie, type Visit } from '../http/index.js';
import { ErrorText, Form, Layout, LinkButton } from '../parts/index.js';

/** Printable ASCII with no backslash and no "//" in the path, so that no browser can read another host into it. */
const LOCAL_PATH = /^(?![^?]*\/\/)\/[!-[\]-~]*$/;

export const localPath = (next = '/'): string => (LOCAL_PATH.test(next) ? next : '/');

/** `next` has been through `localPath`. */
export function signedIn(context: RequestContext, { value, seconds }: Cookie, next: string): Answer {
  return Answer.redirect(pathPrefixOf(context.baseUrl) + next, setCookie(context, 'rolebook_session', value, seconds));
}

/** Where to go once signed in. A post cannot be repeated by a redirect, so that leads to its company's start page. */
export function wayBackTo({ request, path, query }: RequestContext): string {
  if (request.method === 'GET') return withQuery(path, query.entries);
  const company = query.entries.filter(([name]) => name === '$db');
  return withQuery('/', company);
}

export function refusedSignIn(visit: Visit, next: string | undefined, thrown: unknown, prompt?: string): Answer<Page> {
  const { context } = visit;
  const error = ApiError.from(thrown);
  if (!error) throw thrown;
  const body = error.body(context.language, (path) => context.link(path));
  return signInAnswer(visit, next, body, prompt);
}

export function signInAnswer(
  visit: Visit,
  next: string | undefined,
  error?: ErrorBody,
  prompt = visit.parameter('prompt'),
): Answer<Page> {
  const { hasSignOn } = visit;
  const cookie = readCookie(visit.context, 'rolebook_sign_in') ?? randomBytes(24).toString('base64url');
  const isUnknown = error?.httpStatusCode === 401;
  const page = (
    <Layout title="Sign in">
      <Form action="/console/sign-in" hidden={{ next }} cookie={cookie} class="card padded sign-in">
        <h1>Sign in</h1>
        {isUnknown && <p>You are not signed in, or your session has ended.</p>}
        {error && !isUnknown && (
          <div class="notice bad" role="alert">
            <ErrorText error={error} />
          </div>
        )}
        {hasSignOn && (
          <>
            <LinkButton
              look="primary"
              label="Use single sign-on"
              to="/console/sign-on"
              query={{ next, prompt }}
              autofocus
            />
            <p class="quiet">Or sign in as a client:</p>
          </>
        )}
        <div class="field">
          <label for="clientId">Client id</label>
          <input
            id="clientId"
            name="clientId"
            value={visit.form.text('clientId')}
            autocomplete="username"
            autocapitalize="none"
            autofocus={!hasSignOn}
            required
          />
        </div>
        <div class="field">
          <label for="secret">Secret</label>
          <input id="secret" name="secret" type="password" autocomplete="current-password" required />
        </div>
        <button class={hasSignOn ? undefined : 'primary'}>Sign in</button>
        <small>
          On a new installation the client is <code>admin</code>. The command that started Rolebook printed where to
          find its secret.
        </small>
        {isUnknown && (
          <div class="why">
            <ErrorText error={error} />
          </div>
        )}
      </Form>
    </Layout>
  );
  const headers = { ...setCookie(visit.context, 'rolebook_sign_in', cookie), 'Cache-Control': 'no-store' };
  return new Answer(error?.httpStatusCode ?? 200, new Page(visit, page), headers);
}
