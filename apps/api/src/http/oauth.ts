import { ApiError, type ErrorCode } from '#contract';

// What RFC 6749 and RFC 6750 add to a refusal.

const REALM = 'realm="rolebook"';

const BASIC_CHALLENGE = `Basic ${REALM}, charset="UTF-8"`;

const LOGIN_ERRORS: Partial<Record<ErrorCode, string>> = {
  loginFailed: 'invalid_client',
  grantUnsupported: 'unsupported_grant_type',
  scopeUnknown: 'invalid_scope',
  scopeRefused: 'invalid_scope',
  tooManyLogins: 'slow_down',
  busyWithBodies: 'temporarily_unavailable',
  internal: 'server_error',
};

/** OAuth tells a missing grant type from a wrong one, where Rolebook has one error id for both. */
export class GrantMissing extends ApiError {
  constructor() {
    super('grantUnsupported');
  }
}

/** A failed login is 400, as at RamBase, but a 401 with a challenge if it came as HTTP Basic. */
export class BasicLoginFailed extends ApiError {
  override readonly definition = { ...new ApiError('loginFailed').definition, status: 401 };

  constructor() {
    super('loginFailed');
  }
}

export function loginErrorFields(error: ApiError): { error: string; error_code: number } {
  const word = error instanceof GrantMissing ? undefined : LOGIN_ERRORS[error.code];
  return { error: word ?? 'invalid_request', error_code: error.definition.id };
}

export function challengeFor(error: ApiError): string | undefined {
  if (error instanceof BasicLoginFailed) return BASIC_CHALLENGE;
  switch (error.code) {
    case 'tokenMissing':
      return `Bearer ${REALM}`;
    case 'permissionMissing':
    case 'eventAboutPeople':
      return `Bearer ${REALM}, error="insufficient_scope", scope="${error.parameters[0]}"`;
    default:
      return error.definition.status === 401 ? `Bearer ${REALM}, error="invalid_token"` : undefined;
  }
}
