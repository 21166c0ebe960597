import type { WireErrorCode } from '#rambase';
import { message, type ErrorMessage } from './error-message.js';

/** Ids below 900000 are RamBase's, with its English to the letter. */
export const REQUEST_MESSAGES = {
  internal: message(900000, 500, [
    'An unexpected error occurred. It is logged under request id {0}',
    'Det oppstod en uventet feil. Den er logget med forespørsels-id {0}',
    'Ett oväntat fel uppstod. Det är loggat med begärande-id {0}',
  ]),
  malformedRequest: message(900001, 400, [
    'The request is not valid HTTP: {0}',
    'Forespørselen er ikke gyldig HTTP: {0}',
    'Begäran är inte giltig HTTP: {0}',
  ]),
  routeNotFound: message(900002, 404, [
    'There is no resource at {0}',
    'Det finnes ingen ressurs på {0}',
    'Det finns ingen resurs på {0}',
  ]),
  methodNotAllowed: message(900003, 405, [
    '{0} is not allowed here. Use {1}',
    '{0} er ikke tillatt her. Bruk {1}',
    '{0} är inte tillåtet här. Använd {1}',
  ]),
  headersTooLarge: message(900004, 431, [
    'The URL and headers are larger than the limit of {0} bytes',
    'URL-en og hodefeltene er større enn grensen på {0} byte',
    'URL:en och huvudena är större än gränsen på {0} byte',
  ]),
  parameterValue: message(900005, 400, [
    '{0} cannot be "{1}". Use one of: {2}',
    '{0} kan ikke være "{1}". Bruk en av: {2}',
    '{0} kan inte vara "{1}". Använd en av: {2}',
  ]),
  parameterNumber: message(900006, 400, [
    '{0} must be a whole number from 0 up, not "{1}"',
    '{0} må være et heltall fra 0 og oppover, ikke "{1}"',
    '{0} måste vara ett heltal från 0 och uppåt, inte "{1}"',
  ]),
  parameterTime: message(900007, 400, [
    '{0} needs an ISO 8601 time such as 2026-12-21T09:30:00Z, not "{1}"',
    '{0} trenger et ISO 8601-tidspunkt som 2026-12-21T09:30:00Z, ikke "{1}"',
    '{0} behöver en ISO 8601-tid som 2026-12-21T09:30:00Z, inte "{1}"',
  ]),
  parameterRepeated: message(900008, 400, [
    '{0} is given more than once',
    '{0} er oppgitt mer enn én gang',
    '{0} anges mer än en gång',
  ]),
  unknownCompany: message(900009, 400, [
    'There is no company "{0}" ($db)',
    'Det finnes ikke noe firma "{0}" ($db)',
    'Det finns inget företag "{0}" ($db)',
  ]),
  versionTooHigh: message(900010, 400, [
    'Version {0} was asked for, and this resource has version {1}',
    'Det ble bedt om versjon {0}, og denne ressursen har versjon {1}',
    'Version {0} begärdes, och den här resursen har version {1}',
  ]),
  parameterUnknown: message(900011, 400, [
    'There is no parameter {0}. Those that begin with $ are: {1}',
    'Det finnes ingen parameter {0}. De som begynner med $, er: {1}',
    'Det finns ingen parameter {0}. De som börjar med $ är: {1}',
  ]),
  asOfUnsupported: message(900012, 400, [
    'This resource cannot be read as of a time. Use asOf on /system/grants or on one role template, duty or module, or read its history',
    'Denne ressursen kan ikke leses per et tidspunkt. Bruk asOf på /system/grants eller på én rollemal, oppgave eller modul, eller les historikken',
    'Den här resursen kan inte läsas per en tidpunkt. Använd asOf på /system/grants eller på en rollmall, uppgift eller modul, eller läs historiken',
  ]),
  fieldInQuery: message(900013, 400, [
    '{0} is not a parameter of this request. Use its body, which has these fields: {1}',
    '{0} er ikke en parameter for denne forespørselen. Bruk innholdet i forespørselen, som har feltene: {1}',
    '{0} är ingen parameter för den här begäran. Använd innehållet i begäran, som har fälten: {1}',
  ]),
  busyWithBodies: message(900014, 503, [
    'The service is receiving too many large requests, and nothing was changed. Try again shortly',
    'Tjenesten mottar for mange store forespørsler, og ingenting ble endret. Prøv igjen om litt',
    'Tjänsten tar emot för många stora anrop, och inget ändrades. Försök igen om en stund',
  ]),
  noMatch: message(900015, 412, [
    'If-Match does not name an ETag of this resource. Only a role template, a duty or a module has one',
    'If-Match oppgir ingen ETag for denne ressursen. Bare en rollemal, en oppgave eller en modul har en',
    'If-Match anger ingen ETag för den här resursen. Bara en rollmall, en uppgift eller en modul har en',
  ]),
  unwantedMatch: message(900016, 412, [
    'If-None-Match matches this resource, so nothing was changed. To write only if it is unchanged, use If-Match',
    'If-None-Match passer med denne ressursen, så ingenting ble endret. Bruk If-Match for å skrive bare hvis den er uendret',
    'If-None-Match matchar den här resursen, så inget ändrades. Använd If-Match för att skriva bara om den är oförändrad',
  ]),
  rolesAreReadOnly: message(900017, 405, [
    '{0} is not allowed on roles. Change the template under /system/role-templates, then commit and deploy it',
    '{0} er ikke tillatt på roller. Endre malen under /system/role-templates, og sjekk den inn og rull den ut',
    '{0} är inte tillåtet på roller. Ändra mallen under /system/role-templates, och checka in och driftsätt den',
  ]),
  apiOperationNotFound: message(900018, 404, [
    'API operation {0} does not apply here. Use one of: {1}',
    'API-operasjon {0} gjelder ikke her. Bruk en av: {1}',
    'API-operation {0} gäller inte här. Använd en av: {1}',
  ]),
  timeUnclear: message(900019, 400, [
    '{0} is {1}, which comes twice or not at all in {2}, as the clocks change. Add an offset, such as +01:00',
    '{0} er {1}, som kommer to ganger eller aldri i {2}, fordi klokken stilles. Legg til en forskyvning, som +01:00',
    '{0} är {1}, som infaller två gånger eller aldrig i {2}, eftersom klockan ställs om. Lägg till en förskjutning, som +01:00',
  ]),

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

  bodyTooLarge: message(900040, 413, [
    'The body is larger than the limit of {0} MiB ({1} bytes)',
    'Innholdet er større enn grensen på {0} MiB ({1} byte)',
    'Innehållet är större än gränsen på {0} MiB ({1} byte)',
  ]),
  bodyCompressed: message(900041, 415, [
    'Content-Encoding {0} is not supported. Send the body uncompressed',
    'Content-Encoding {0} støttes ikke. Send innholdet ukomprimert',
    'Content-Encoding {0} stöds inte. Skicka innehållet okomprimerat',
  ]),
  undecodable: {
    ...message(900042, 400, [
      'The body is not valid {0}. Save it as UTF-8, or declare its charset in Content-Type',
      'Innholdet er ikke gyldig {0}. Lagre det som UTF-8, eller oppgi tegnsettet i Content-Type',
      'Innehållet är inte giltig {0}. Spara det som UTF-8, eller ange teckenkodningen i Content-Type',
    ]),
    outsideHttp: 'It is not valid {0}. Save it as UTF-8',
  },
  unknownCharset: message(900043, 400, [
    'The encoding {0} is not known',
    'Tegnsettet {0} er ukjent',
    'Teckenkodningen {0} är okänd',
  ]),
  bodyShape: message(900044, 400, [
    'The body must be JSON such as {"{0}":{…}} or XML such as <{1}>',
    'Innholdet må være JSON som {"{0}":{…}} eller XML som <{1}>',
    'Innehållet måste vara JSON som {"{0}":{…}} eller XML som <{1}>',
  ]),
  bodySyntax: {
    ...message(900045, 400, [
      'The body is not valid {0}: {1}',
      'Innholdet er ikke gyldig {0}: {1}',
      'Innehållet är inte giltig {0}: {1}',
    ]),
    outsideHttp: 'It is not valid {0}: {1}',
  },
  dtd: message(900046, 400, [
    'A DTD (DOCTYPE) is not allowed',
    'En DTD (DOCTYPE) er ikke tillatt',
    'En DTD (DOCTYPE) är inte tillåten',
  ]),
  tooDeep: message(900047, 400, [
    'The nesting is deeper than the limit of {0}',
    'Nøstingen er dypere enn grensen på {0}',
    'Nästlingen är djupare än gränsen på {0}',
  ]),
  unknownField: message(900048, 400, [
    'Unknown field {0}. The fields are: {1}',
    'Ukjent felt {0}. Feltene er: {1}',
    'Okänt fält {0}. Fälten är: {1}',
  ]),
  notText: message(900049, 400, ['{0} must be text', '{0} må være tekst', '{0} måste vara text']),
  notInteger: message(900050, 400, [
    '{0} must be a whole number',
    '{0} må være et heltall',
    '{0} måste vara ett heltal',
  ]),
  notBoolean: message(900051, 400, [
    '{0} must be true or false',
    '{0} må være true eller false',
    '{0} måste vara true eller false',
  ]),
  notGroup: message(900052, 400, [
    '{0} must be a group of fields',
    '{0} må være en gruppe felt',
    '{0} måste vara en grupp fält',
  ]),
  notList: message(900053, 400, ['{0} must be a list', '{0} må være en liste', '{0} måste vara en lista']),
  notUuid: message(900054, 400, ['{0} must be a UUID', '{0} må være en UUID', '{0} måste vara ett UUID']),
  xmlAttribute: message(900055, 400, [
    'Unknown attribute {0}. Send each field as an element',
    'Ukjent attributt {0}. Send hvert felt som et element',
    'Okänt attribut {0}. Skicka varje fält som ett element',
  ]),
  notJsonObject: message(900056, 400, [
    'The body must be a JSON object, sent with Content-Type: application/json',
    'Innholdet må være et JSON-objekt, sendt med Content-Type: application/json',
    'Innehållet måste vara ett JSON-objekt, skickat med Content-Type: application/json',
  ]),
  tooManyEvaluations: message(900057, 400, [
    'One request can hold at most {0} evaluations. Send them in parts',
    'Én forespørsel kan ha høyst {0} evalueringer. Send dem i deler',
    'En begäran kan ha högst {0} utvärderingar. Skicka dem i delar',
  ]),
  pageToken: message(900058, 400, [
    'page.token is not of this search. Repeat the request that gave it, or leave the token out to start again',
    'page.token hører ikke til dette søket. Gjenta forespørselen som ga det, eller utelat det for å begynne på nytt',
    'page.token hör inte till den här sökningen. Upprepa begäran som gav den, eller utelämna den för att börja om',
  ]),

  wildcardOperator: message(100138, 400, [
    'Only the operators NE and EQ can be used on Values containing a comma list or wildcards ( ?, * )',
    'Bare operatorene NE og EQ kan brukes på verdier med kommaliste eller jokertegn ( ?, * )',
    'Endast operatorerna NE och EQ kan användas på värden med kommalista eller jokertecken ( ?, * )',
  ]),
  wildcardsMixed: message(102063, 400, [
    'Wildcard compare does not support both ? and *',
    'Sammenligning med jokertegn støtter ikke både ? og *',
    'Jämförelse med jokertecken stöder inte både ? och *',
  ]),
  tooManyAsterisks: message(102064, 400, [
    'Wildcard compare does not support more than two asterisks (*)',
    'Sammenligning med jokertegn støtter ikke mer enn to stjerner (*)',
    'Jämförelse med jokertecken stöder inte fler än två asterisker (*)',
  ]),
  filterSyntax: message(900060, 400, [
    '$filter cannot have "{1}" at position {0}',
    '$filter kan ikke ha "{1}" i posisjon {0}',
    '$filter kan inte ha "{1}" på position {0}',
  ]),
  filterEnds: message(900061, 400, [
    '$filter ends too soon, at position {0}',
    '$filter slutter for tidlig, i posisjon {0}',
    '$filter slutar för tidigt, på position {0}',
  ]),
  filterQuote: message(900062, 400, [
    '$filter has a quote at position {0} that is never closed',
    '$filter har et anførselstegn i posisjon {0} som aldri lukkes',
    '$filter har ett citattecken på position {0} som aldrig stängs',
  ]),
  filterField: message(900063, 400, [
    '$filter has the unknown field {1} at position {0}. The fields are: {2}',
    '$filter har det ukjente feltet {1} i posisjon {0}. Feltene er: {2}',
    '$filter har det okända fältet {1} på position {0}. Fälten är: {2}',
  ]),
  filterType: message(900064, 400, [
    '$filter cannot compare {1} with "{2}", at position {0}',
    '$filter kan ikke sammenligne {1} med "{2}", i posisjon {0}',
    '$filter kan inte jämföra {1} med "{2}", på position {0}',
  ]),
  pageKey: message(900065, 400, [
    '$pageKey is not a key of this list in this order',
    '$pageKey er ikke en nøkkel for denne listen i denne rekkefølgen',
    '$pageKey är inte en nyckel för den här listan i den här ordningen',
  ]),
  filterKey: message(900066, 400, [
    '{0} cannot stand alone in $filter. Compare a field with a value, or use a named filter: {1}',
    '{0} kan ikke stå alene i $filter. Sammenlign et felt med en verdi, eller bruk et navngitt filter: {1}',
    '{0} kan inte stå ensamt i $filter. Jämför ett fält med ett värde, eller använd ett namngivet filter: {1}',
  ]),
  fieldAsParameter: message(900067, 400, [
    '{0} is a field, not a parameter. To filter on it, use $filter',
    '{0} er et felt, ikke en parameter. Bruk $filter for å filtrere på det',
    '{0} är ett fält, inte en parameter. Använd $filter för att filtrera på det',
  ]),

  tooStale: message(900070, 503, [
    'This instance has not seen the event log for {0} s, and will not decide on what may be old. Ask another instance, or try again shortly',
    'Denne instansen har ikke sett hendelsesloggen på {0} s, og avgjør ikke noe på data som kan være gamle. Spør en annen instans, eller prøv igjen om litt',
    'Den här instansen har inte sett händelseloggen på {0} s och avgör inget på data som kan vara gamla. Fråga en annan instans, eller försök igen om en stund',
  ]),

  formForged: message(900080, 403, [
    'The form did not come from this console, or is from an earlier sign-in. Open the page again',
    'Skjemaet kom ikke fra denne konsollen, eller er fra en tidligere innlogging. Åpne siden på nytt',
    'Formuläret kom inte från den här konsolen, eller är från en tidigare inloggning. Öppna sidan igen',
  ]),
  staleForm: message(900081, 412, [
    '{0} has changed since the page was opened',
    '{0} er endret etter at siden ble åpnet',
    '{0} har ändrats sedan sidan öppnades',
  ]),
} satisfies Record<WireErrorCode, ErrorMessage> & Record<string, ErrorMessage>;
