import { Tokens } from '@fastify/csrf';
import type { RequestContext } from '#api';
import { ApiError } from '#contract';
import { pathPrefixOf, readCookie } from './cookies.js';
import { Submission } from './submission.js';

export const FORM_TOKEN = 'formToken';

const tokens = new Tokens({ userInfo: false });

/** Derived from what a cookie holds, which another site cannot read, and of no use for getting that cookie back. */
export const formTokenFor = (cookie: string): string => tokens.create(cookie);

/** The posted form, once it is known to come from one of the console's own pages. */
export async function guardedForm(context: RequestContext): Promise<Submission> {
  const form = await postedForm(context);
  const cookie = context.browserToken ?? readCookie(context, 'rolebook_sign_in');
  const hasToken = cookie && tokens.verify(cookie, form.text(FORM_TOKEN) ?? '');
  if (!hasToken || !isSameOrigin(context)) throw new ApiError('formForged');
  return form;
}

async function postedForm({ bodyBytes, contentType = '', request }: RequestContext): Promise<Submission> {
  const hasFiles = request.routeOptions.config.operation?.file && contentType.startsWith('multipart/form-data');
  if (!hasFiles) return new Submission(new URLSearchParams(bodyBytes.toString()));

  const body = new Response(bodyBytes as Buffer<ArrayBuffer>, { headers: { 'content-type': contentType } });
  return new Submission(await body.formData().catch(() => Promise.reject(new ApiError('formForged'))));
}

/** Browsers send Sec-Fetch-Site over HTTPS and to localhost only. Elsewhere Origin tells. */
function isSameOrigin(context: RequestContext): boolean {
  const [site, origin] = [context.header('sec-fetch-site'), context.header('origin')];
  if (site) return site === 'same-origin';
  return origin === undefined || origin + pathPrefixOf(context.baseUrl) === context.baseUrl;
}
