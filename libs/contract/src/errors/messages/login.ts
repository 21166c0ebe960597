import { message } from '../error-message.js';

/** What is said of a client's secret, token and permissions. */
export const LOGIN_MESSAGES = {
  tokenMissing: message(900020, 401, [
    'An access token is required. Get one from POST /oauth2/access_token',
    'Et tilgangstoken kreves. Hent et fra POST /oauth2/access_token',
    'En åtkomsttoken krävs. Hämta en från POST /oauth2/access_token',
  ]),
  tokenInvalid: message(900021, 401, [
    'The access token is wrong or has expired',
    'Tilgangstokenet er feil eller utløpt',
    'Åtkomsttoken är felaktig eller har gått ut',
  ]),
  permissionMissing: message(900022, 403, [
    'This needs the permission {0}',
    'Dette krever tillatelsen {0}',
    'Detta kräver behörigheten {0}',
  ]),
  companyForbidden: message(900023, 403, [
    'This client has no access to company {0}',
    'Denne klienten har ikke tilgang til firmaet {0}',
    'Den här klienten har inte åtkomst till företaget {0}',
  ]),
  loginFailed: message(900024, 400, [
    'The client id or the secret is wrong',
    'Klient-id-en eller hemmeligheten er feil',
    'Klient-id:t eller hemligheten är fel',
  ]),
  grantUnsupported: message(900025, 400, [
    'grant_type must be client_credentials',
    'grant_type må være client_credentials',
    'grant_type måste vara client_credentials',
  ]),
  tooManyLogins: message(900026, 429, [
    'The limit of {0} failed logins a minute is reached',
    'Grensen på {0} mislykkede innlogginger i minuttet er nådd',
    'Gränsen på {0} misslyckade inloggningar per minut är nådd',
  ]),
  scopeRefused: message(900027, 400, [
    'This client has none of the permissions in the scope "{0}". Ask for one that it has, or leave scope out',
    'Denne klienten har ingen av tillatelsene i scope "{0}". Be om en som den har, eller utelat scope',
    'Den här klienten har ingen av behörigheterna i scope "{0}". Be om en som den har, eller utelämna scope',
  ]),
  impersonation: message(900028, 400, [
    'Impersonate-User is not supported. Leave it out, and log in as a client of that user',
    'Impersonate-User støttes ikke. Utelat det, og logg inn med en klient for den brukeren',
    'Impersonate-User stöds inte. Utelämna det, och logga in med en klient för den användaren',
  ]),
  scopeUnknown: message(900500, 400, [
    'The scope "{0}" is not a permission. Leave scope out, or choose among: {1}',
    'Scope "{0}" er ikke en tillatelse. Utelat scope, eller velg blant: {1}',
    'Scope "{0}" är inte en behörighet. Utelämna scope, eller välj bland: {1}',
  ]),
  loginParameterUnknown: message(900501, 400, [
    'A login does not take "{0}". To limit the token, write scope',
    'En innlogging tar ikke "{0}". Skriv scope for å begrense tokenet',
    'En inloggning tar inte "{0}". Skriv scope för att begränsa en token',
  ]),
  twoLogins: message(900502, 400, [
    'HTTP Basic and the form give different client ids or secrets. Send only one of them',
    'HTTP Basic og skjemaet oppgir ulik klient-id eller hemmelighet. Send bare én av dem',
    'HTTP Basic och formuläret anger olika klient-id eller hemlighet. Skicka bara en av dem',
  ]),
};
