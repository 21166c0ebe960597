import type { RefusalCode } from '#catalog';
import { message, type ErrorMessage } from './error-message.js';

/** Ids below 900000 are RamBase's, with its English to the letter. */
export const RULE_MESSAGES: Record<RefusalCode, ErrorMessage> = {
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
  templateNotFound: message(900110, 404, [
    'Role template {0} was not found',
    'Fant ikke rollemal {0}',
    'Rollmall {0} hittades inte',
  ]),
  dutyNotFound: message(900111, 404, ['Duty {0} was not found', 'Fant ikke oppgave {0}', 'Uppgift {0} hittades inte']),
  moduleNotFound: message(900112, 404, ['Module {0} was not found', 'Fant ikke modul {0}', 'Modul {0} hittades inte']),
  commitNotFound: message(900113, 404, [
    'Commit {0} was not found',
    'Fant ikke innsjekking {0}',
    'Incheckning {0} hittades inte',
  ]),
  dutyNotHeld: message(900114, 404, [
    'Role template {0} does not hold duty {1}',
    'Rollemal {0} har ikke oppgave {1}',
    'Rollmall {0} har inte uppgift {1}',
  ]),
  noCommits: message(900115, 404, [
    'Nothing has been committed yet',
    'Ingenting er sjekket inn ennå',
    'Inget har checkats in ännu',
  ]),
  userNotFound: message(900116, 404, ['User {0} was not found', 'Fant ikke bruker {0}', 'Användare {0} hittades inte']),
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
    'Duty {0} at user level {1} is above role template {2} at user level {3}',
    'Oppgaven {0} med brukernivå {1} ligger over rollemalen {2} med brukernivå {3}',
    'Uppgiften {0} med användarnivå {1} ligger över rollmallen {2} med användarnivå {3}',
  ]),
  dutyInUse: message(900123, 409, [
    'Duty {0} is held by a working, committed or deployed version of role template {1}',
    'Oppgaven {0} brukes av en arbeidskopi eller en innsjekket eller utrullet versjon av rollemalen {1}',
    'Uppgiften {0} används av en arbetskopia eller en incheckad eller driftsatt version av rollmallen {1}',
  ]),
  moduleInUse: message(900124, 409, [
    'Module {0} is required by a working, committed or deployed version of role template {1}',
    'Modulen {0} kreves av en arbeidskopi eller en innsjekket eller utrullet versjon av rollemalen {1}',
    'Modulen {0} krävs av en arbetskopia eller en incheckad eller driftsatt version av rollmallen {1}',
  ]),
  tooManyDuties: message(900125, 400, [
    'A role template can hold at most {0} duties',
    'En rollemal kan ha høyst {0} oppgaver',
    'En rollmall kan ha högst {0} uppgifter',
  ]),
  staleRevision: message(900126, 412, [
    'Role template {0} has changed since it was read',
    'Rollemal {0} er endret siden den ble lest',
    'Rollmall {0} har ändrats sedan den lästes',
  ]),
  nothingToCommit: message(900130, 409, [
    'There is nothing to commit',
    'Det er ingenting å sjekke inn',
    'Det finns inget att checka in',
  ]),
  changedSinceReview: message(900131, 409, [
    'Role template {0} ({1}) changed after the review at position {2}',
    'Rollemalen {0} ({1}) ble endret etter gjennomgangen ved posisjon {2}',
    'Rollmallen {0} ({1}) ändrades efter granskningen vid position {2}',
  ]),
  reviewAhead: message(900132, 409, [
    "reviewedAt {0} is beyond this company's last event, {1}",
    'reviewedAt {0} ligger etter firmaets siste hendelse, {1}',
    'reviewedAt {0} ligger efter företagets senaste händelse, {1}',
  ]),
  nameHeldByWorking: message(900133, 409, [
    'The name {0} is taken by the working copy of role template {1}',
    'Navnet {0} brukes av arbeidskopien av rollemal {1}',
    'Namnet {0} används av arbetskopian av rollmall {1}',
  ]),
  nameHeldByCommitted: message(900134, 409, [
    'The name {0} is taken by the committed version of role template {1}',
    'Navnet {0} brukes av den innsjekkede versjonen av rollemal {1}',
    'Namnet {0} används av den incheckade versionen av rollmall {1}',
  ]),
  nameHeldByDeployed: message(900135, 409, [
    'The name {0} is taken by the deployed version of role template {1}',
    'Navnet {0} brukes av den utrullede versjonen av rollemal {1}',
    'Namnet {0} används av den driftsatta versionen av rollmall {1}',
  ]),
  dutyGone: message(900136, 409, [
    'That version holds duty {0} ({1}), which has been deleted',
    'Versjonen har oppgaven {0} ({1}), som er slettet',
    'Versionen har uppgiften {0} ({1}), som har tagits bort',
  ]),
  moduleGone: message(900137, 409, [
    'That version requires module {0} ({1}), which has been deleted',
    'Versjonen krever modulen {0} ({1}), som er slettet',
    'Versionen kräver modulen {0} ({1}), som har tagits bort',
  ]),
  bundleEntry: message(900140, 400, [
    "The bundle's entry {0} is not valid",
    'Oppføringen {0} i pakken er ugyldig',
    'Posten {0} i paketet är ogiltig',
  ]),
  bundleRepeats: message(900141, 400, [
    'The bundle has {1} twice in {0}',
    'Pakken har {1} to ganger i {0}',
    'Paketet har {1} två gånger i {0}',
  ]),
  bundleLacks: message(900142, 409, [
    "Role template {0} refers to {1}, which is among neither the bundle's nor the target's {2}",
    'Rollemalen {0} viser til {1}, som ikke finnes i {2} i pakken eller i målet',
    'Rollmallen {0} hänvisar till {1}, som inte finns i {2} i paketet eller i målet',
  ]),
  importConflicts: message(900143, 409, [
    'Nothing was imported. Conflicts with the target: {0}',
    'Ingenting ble importert. Konflikter med målet: {0}',
    'Inget importerades. Konflikter med målet: {0}',
  ]),
  targetDrifted: message(900144, 409, [
    'Role template {0} ({1}) in the target differs from both its last import and the bundle',
    'Rollemalen {0} ({1}) i målet avviker fra både forrige import og pakken',
    'Rollmallen {0} ({1}) i målet avviker från både senaste importen och paketet',
  ]),
  targetOwnsName: message(900145, 409, [
    'The target has its own role template {0} ({1}), with other content',
    'Målet har sin egen rollemal {0} ({1}), med annet innhold',
    'Målet har en egen rollmall {0} ({1}), med annat innehåll',
  ]),
  bundleOlder: message(900146, 409, [
    'The bundle, of commit {0}, is older than the last one from its source, of commit {1}',
    'Pakken, fra innsjekking {0}, er eldre enn den forrige fra samme kilde, fra innsjekking {1}',
    'Paketet, från incheckning {0}, är äldre än det senaste från samma källa, från incheckning {1}',
  ]),
  dutyLevelDiffers: message(900147, 409, [
    'Duty {0} has user level {1} in the bundle and {2} in the target',
    'Oppgaven {0} har brukernivå {1} i pakken og {2} i målet',
    'Uppgiften {0} har användarnivå {1} i paketet och {2} i målet',
  ]),
  bundleFormat: message(900148, 400, [
    'The bundle has format version {0}, and this Rolebook reads version {1}',
    'Pakken har formatversjon {0}, og denne Rolebook leser versjon {1}',
    'Paketet har formatversion {0}, och denna Rolebook läser version {1}',
  ]),
};
