import { message } from '../error-message.js';

/** The refusals about templates, duties and modules, and about any field. */
export const CATALOG_MESSAGES = {
  templateNameRequired: message(109050, 400, [
    'Role template name is required',
    'Rollemalen må ha et navn',
    'Rollmallen måste ha ett namn',
  ]),
  templateNameTaken: message(109048, 400, [
    'Role template with name {0} already exists',
    'Det finnes allerede en rollemal med navnet {0}',
    'Det finns redan en rollmall med namnet {0}',
  ]),
  levelBelowDuty: message(109051, 403, [
    'The role template has duties with user level that is not allowed for the new user level specified on the role',
    'Rollemalen har oppgaver med et brukernivå som ikke er tillatt for rollens nye brukernivå',
    'Rollmallen har uppgifter med en användarnivå som inte är tillåten för rollens nya användarnivå',
  ]),
  required: message(900100, 400, ['{0} is required', '{0} må fylles ut', '{0} måste anges']),
  tooLong: message(900101, 400, [
    '{0} is longer than the limit of {1} characters',
    '{0} er lengre enn grensen på {1} tegn',
    '{0} är längre än gränsen på {1} tecken',
  ]),
  forbiddenCharacter: message(900102, 400, [
    '{0} holds the control or invalid character {1}',
    '{0} inneholder kontrolltegnet eller det ugyldige tegnet {1}',
    '{0} innehåller styrtecknet eller det ogiltiga tecknet {1}',
  ]),
  outOfRange: message(900103, 400, [
    '{0} must be at least {1} and at most {2}',
    '{0} må være minst {1} og høyst {2}',
    '{0} måste vara minst {1} och högst {2}',
  ]),
  unknownReference: message(900104, 400, ['{0} {1} does not exist', '{0} {1} finnes ikke', '{0} {1} finns inte']),
  idOfAnother: message(900590, 400, [
    'The body has {0} {1}, but the URL names {2}. Send it to its own URL, or leave {0} out to overwrite {2}',
    'Innholdet har {0} {1}, men adressen gjelder {2}. Send det til sin egen adresse, eller utelat {0} for å overskrive {2}',
    'Innehållet har {0} {1}, men adressen gäller {2}. Skicka det till sin egen adress, eller utelämna {0} för att skriva över {2}',
  ]),
  linkToOtherCompany: message(900591, 400, [
    '{0} shows that the body was read in {1}, and its ids mean something else in {2}. Correct $db, or send the ids of {2} and no links',
    '{0} viser at innholdet ble lest i {1}, og id-ene betyr noe annet i {2}. Rett $db, eller send id-ene til {2} uten lenker',
    '{0} visar att innehållet lästes i {1}, och dess id betyder något annat i {2}. Rätta $db, eller skicka id från {2} utan länkar',
  ]),
  templateNotFound: message(900110, 404, [
    'Role template {0} was not found',
    'Fant ikke rollemal {0}',
    'Rollmall {0} hittades inte',
  ]),
  dutyNotFound: message(900111, 404, ['Duty {0} was not found', 'Fant ikke oppgave {0}', 'Uppgift {0} hittades inte']),
  moduleNotFound: message(900112, 404, ['Module {0} was not found', 'Fant ikke modul {0}', 'Modul {0} hittades inte']),
  dutyNotHeld: message(900114, 404, [
    'Role template {0} does not hold duty {1}',
    'Rollemal {0} har ikke oppgave {1}',
    'Rollmall {0} har inte uppgift {1}',
  ]),
  dutyNameTaken: message(900120, 400, [
    'Duty with name {0} already exists',
    'Det finnes allerede en oppgave med navnet {0}',
    'Det finns redan en uppgift med namnet {0}',
  ]),
  moduleNameTaken: message(900121, 400, [
    'Module with name {0} already exists',
    'Det finnes allerede en modul med navnet {0}',
    'Det finns redan en modul med namnet {0}',
  ]),
  dutyAboveLevel: message(900122, 403, [
    'Duty {0} at user level {1} is above role template {2} at user level {3}. Raise the level of the template, lower that of the duty, or take the duty out',
    'Oppgaven {0} med brukernivå {1} ligger over rollemalen {2} med brukernivå {3}. Hev nivået på malen, senk det på oppgaven, eller ta ut oppgaven',
    'Uppgiften {0} med användarnivå {1} ligger över rollmallen {2} med användarnivå {3}. Höj mallens nivå, sänk uppgiftens, eller ta bort uppgiften ur mallen',
  ]),
  dutyInUse: message(900123, 409, [
    'Duty {0} is held by a working, committed or deployed version of role template {1}. Take it out of that template, then commit and deploy that first',
    'Oppgaven {0} brukes av en arbeidskopi eller en innsjekket eller utrullet versjon av rollemalen {1}. Ta den ut av malen, og sjekk inn og rull ut det først',
    'Uppgiften {0} används av en arbetskopia eller en incheckad eller driftsatt version av rollmallen {1}. Ta bort den ur mallen, och checka in och driftsätt det först',
  ]),
  moduleInUse: message(900124, 409, [
    'Module {0} is required by a working, committed or deployed version of role template {1}. Take it out of that template, then commit and deploy that first',
    'Modulen {0} kreves av en arbeidskopi eller en innsjekket eller utrullet versjon av rollemalen {1}. Ta den ut av malen, og sjekk inn og rull ut det først',
    'Modulen {0} krävs av en arbetskopia eller en incheckad eller driftsatt version av rollmallen {1}. Ta bort den ur mallen, och checka in och driftsätt det först',
  ]),
  tooManyDuties: message(900125, 400, [
    'A role template can hold at most {0} duties',
    'En rollemal kan ha høyst {0} oppgaver',
    'En rollmall kan ha högst {0} uppgifter',
  ]),
  staleRevision: message(900126, 412, [
    '{Object} {0} has changed since it was read',
    '{Object} {0} er endret siden den ble lest',
    '{Object} {0} har ändrats sedan den lästes',
  ]),
  tooManyPermissions: message(900127, 400, [
    "A duty's permissions can take at most {0} bytes in all. Split the duty in two",
    'Tillatelsene til en oppgave kan ta høyst {0} byte til sammen. Del oppgaven i to',
    'En uppgifts behörigheter kan ta högst {0} byte sammanlagt. Dela uppgiften i två',
  ]),
};
