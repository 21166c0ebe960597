import { message } from '../error-message.js';

/** The refusals about roles, users and assignments. */
export const ACCESS_MESSAGES = {
  userNotFound: message(900116, 404, ['User {0} was not found', 'Fant ikke bruker {0}', 'Användare {0} hittades inte']),
  roleNotFound: message(900170, 404, [
    'Role {0} was not found. A role template becomes a role when it is committed and deployed',
    'Fant ikke rolle {0}. En rollemal blir en rolle når den er sjekket inn og rullet ut',
    'Roll {0} hittades inte. En rollmall blir en roll när den är incheckad och driftsatt',
  ]),
  assignmentNotFound: message(900171, 404, [
    'Assignment {0} of role {1} was not found',
    'Fant ikke tildeling {0} av rolle {1}',
    'Tilldelning {0} av roll {1} hittades inte',
  ]),
  usernameRequired: message(900172, 400, [
    'A user needs authentication.username, or an email in authentication.oneTimePassword to serve as that',
    'En bruker må ha authentication.username, eller en email i authentication.oneTimePassword som kan brukes i stedet',
    'En användare måste ha authentication.username, eller en email i authentication.oneTimePassword som kan användas i stället',
  ]),
  usernameTaken: message(900173, 400, [
    'User with username {0} already exists',
    'Det finnes allerede en bruker med brukernavnet {0}',
    'Det finns redan en användare med användarnamnet {0}',
  ]),
  notEmail: message(900174, 400, [
    'email must be one address such as ann@example.com, not "{0}"',
    'email må være én adresse som ann@example.com, ikke "{0}"',
    'email måste vara en adress som ann@example.com, inte "{0}"',
  ]),
  statusByOperation: message(900175, 400, [
    "status is {0} here, and a body cannot change it. Leave it out, and use one of the resource's api-operations",
    'status er {0} her, og kan ikke endres i innholdet. Utelat den, og bruk en av ressursens api-operations',
    'status är {0} här och kan inte ändras i innehållet. Utelämna den och använd en av resursens api-operations',
  ]),
  authorIsUser: message(900176, 403, [
    "This client's userId, {0}, belongs to a user of company {1}. Give the client another in the clients file",
    'Klientens userId, {0}, tilhører en bruker i firmaet {1}. Gi klienten en annen i klientfilen',
    'Klientens userId, {0}, tillhör en användare i företaget {1}. Ge klienten ett annat i klientfilen',
  ]),

  userBelowLevel: message(900180, 403, [
    "User {0} at user level {1} is below role {2} at user level {3}. Raise the user's level, or choose another role",
    'Bruker {0} med brukernivå {1} ligger under rollen {2} med brukernivå {3}. Hev brukerens nivå, eller velg en annen rolle',
    'Användare {0} med användarnivå {1} ligger under rollen {2} med användarnivå {3}. Höj användarens nivå, eller välj en annan roll',
  ]),
  roleForUnit: message(900181, 409, [
    'Role {0} is of type 2, for an organizational unit, and Rolebook has no units. To assign it, give its template type 1 and deploy that',
    'Rollen {0} har type 2, for en organisasjonsenhet, og Rolebook har ingen enheter. For å tildele den, gi malen type 1 og rull det ut',
    'Rollen {0} har typ 2, för en organisationsenhet, och Rolebook har inga enheter. För att tilldela den, ge mallen typ 1 och driftsätt det',
  ]),
  userInactive: message(900182, 409, [
    'User {0} is inactive. Activate the user first, with API operation 100771',
    'Bruker {0} er inaktiv. Aktiver brukeren først, med API-operasjon 100771',
    'Användare {0} är inaktiv. Aktivera användaren först, med API-operation 100771',
  ]),
  assignmentOverlaps: message(900183, 409, [
    'User {0} already has role {1} for part of that time, by assignment {2}. Change the dates of that assignment, or end it first',
    'Bruker {0} har allerede rolle {1} i deler av den tiden, ved tildeling {2}. Endre datoene for den tildelingen, eller avslutt den først',
    'Användare {0} har redan roll {1} under en del av den tiden, genom tilldelning {2}. Ändra datumen för den tilldelningen, eller avsluta den först',
  ]),
  assignmentDiffers: message(900570, 409, [
    'User {0} already has role {1} by assignment {2}, with another {3}. Change that assignment instead',
    'Bruker {0} har allerede rolle {1} ved tildeling {2}, med en annen {3}. Endre den tildelingen i stedet',
    'Användare {0} har redan roll {1} genom tilldelning {2}, med ett annat värde för {3}. Ändra den tilldelningen i stället',
  ]),
  assignmentEnded: message(900184, 409, [
    'Assignment {0} has ended, and cannot be changed. Assign the role again',
    'Tildeling {0} er avsluttet og kan ikke endres. Tildel rollen på nytt',
    'Tilldelning {0} har upphört och kan inte ändras. Tilldela rollen på nytt',
  ]),
  assignmentIsFixed: message(900185, 400, [
    "This assignment's {0} is {1}, and a body cannot name another. For another user or role, make another assignment",
    '{0} for denne tildelingen er {1}, og innholdet kan ikke oppgi en annen. Lag en annen tildeling for en annen bruker eller rolle',
    '{0} för den här tilldelningen är {1}, och innehållet kan inte ange ett annat. Gör en annan tilldelning för en annan användare eller roll',
  ]),
  endsBeforeStart: message(900186, 400, [
    'The assignment would end at {0}, which is not after its start at {1}. Give a later validTo',
    'Tildelingen ville slutte {0}, som ikke er etter starten {1}. Oppgi en senere validTo',
    'Tilldelningen skulle sluta {0}, vilket inte är efter starten {1}. Ange ett senare validTo',
  ]),
  tooManyAssignments: message(900187, 409, [
    'A user can have at most {0} assignments that have not ended. End one first',
    'En bruker kan ha høyst {0} tildelinger som ikke er avsluttet. Avslutt en først',
    'En användare kan ha högst {0} tilldelningar som inte har upphört. Avsluta en först',
  ]),
};

export type AccessErrorCode = keyof typeof ACCESS_MESSAGES;
