import { Api } from '../support/api.js';
import { ADMIN_SECRET } from '../support/instance.js';

export const LOGIN = '/oauth2/access_token';
export const GRANT = { grant_type: 'client_credentials' };
export const ADMIN = { ...GRANT, client_id: 'admin', client_secret: ADMIN_SECRET };

export const logIn = (url: string, form: Record<string, string>, headers = {}) =>
  new Api(url).post(LOGIN, new URLSearchParams(form).toString(), {
    'content-type': 'application/x-www-form-urlencoded',
    ...headers,
  });

export const basic = (credentials: string, encoding: BufferEncoding = 'utf8') => ({
  authorization: `Basic ${Buffer.from(credentials, encoding).toString('base64')}`,
});
