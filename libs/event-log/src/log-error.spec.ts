import { LogError, withoutCompany } from './log-error.js';

it.each([
  ['rolebook-DEV', 'rolebook-<COMPANY>'],
  ['$$rolebook-DEV', '$$rolebook-<COMPANY>'],
  ['rolebook_register-relay-ACME-2', 'rolebook_register-relay-<COMPANY>'],
  ['$$rolebook_register-relay-DEV', '$$rolebook_register-relay-<COMPANY>'],
  ['rolebook_register-relay-lease', 'rolebook_register-relay-lease'],
  ['acme-test2_aside-2-DEV', 'acme-test2_aside-<COMPANY>'],
  ['rolebook_register-sign-outs-100000', 'rolebook_register-sign-outs-100000'],
  ['rolebook_register-identity', 'rolebook_register-identity'],
])('shows a refusal of %s to strangers as one of %s', (stream, shown) => {
  const refusal = new LogError('logReadDenied', [stream], new Error(`Access to ${stream} denied`));
  expect(withoutCompany(refusal)).toMatchObject({ parameters: [shown], message: `logReadDenied: ${shown}` });
});
