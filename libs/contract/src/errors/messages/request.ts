import { message } from '../error-message.js';

/** What is said of a request's route, parameters and headers, and of the console's forms. */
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
    'This request has no parameter {0}. It takes: {1}',
    'Denne forespørselen har ingen parameter {0}. Den tar: {1}',
    'Den här begäran har ingen parameter {0}. Den tar: {1}',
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
    'If-Match does not name an ETag of this resource. Only a role template, a duty, a module, a user or an assignment has one',
    'If-Match oppgir ingen ETag for denne ressursen. Bare en rollemal, en oppgave, en modul, en bruker eller en tildeling har en',
    'If-Match anger ingen ETag för den här resursen. Bara en rollmall, en uppgift, en modul, en användare eller en tilldelning har en',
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
  parameterNameless: message(900601, 400, [
    'A parameter has no name, so nothing was done. A shell takes $db in double quotes for a variable, and drops it. Put the address in single quotes, or write \\$db',
    'En parameter har ikke noe navn, så ingenting ble gjort. Et skall tar $db i doble anførselstegn for en variabel, og fjerner den. Sett adressen i enkle anførselstegn, eller skriv \\$db',
    'En parameter saknar namn, så inget gjordes. Ett skal tar $db inom dubbla citattecken för en variabel och tar bort den. Sätt adressen inom enkla citattecken, eller skriv \\$db',
  ]),
  parameterLacksDollar: message(900602, 400, [
    'There is no parameter {0}. Write {1}, in single quotes if you use a shell',
    'Det finnes ingen parameter {0}. Skriv {1}, i enkle anførselstegn hvis du bruker et skall',
    'Det finns ingen parameter {0}. Skriv {1}, inom enkla citattecken om du använder ett skal',
  ]),
  valueEmpty: message(900603, 400, [
    '{0} is empty. Give it a value, or leave it out',
    '{0} er tom. Gi den en verdi, eller utelat den',
    '{0} är tom. Ge den ett värde, eller utelämna den',
  ]),
  bodyUnused: message(900604, 400, [
    'This request takes no body, so nothing was done. Leave the body out. A parameter goes in the address',
    'Denne forespørselen tar ikke noe innhold, så ingenting ble gjort. Utelat innholdet. En parameter hører til i adressen',
    'Den här begäran tar inget innehåll, så inget gjordes. Utelämna innehållet. En parameter hör hemma i adressen',
  ]),
  companyUnnamed: message(900605, 400, [
    'This login has several companies ({0}), so name one: ?$db= in the address, company in the client, or --db on the command line',
    'Denne innloggingen har flere firmaer ({0}), så oppgi ett: ?$db= i adressen, company i klienten, eller --db på kommandolinjen',
    'Den här inloggningen har flera företag ({0}), så ange ett: ?$db= i adressen, company i klienten, eller --db på kommandoraden',
  ]),
};
