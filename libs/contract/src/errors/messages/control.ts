import { message } from '../error-message.js';

/** The refusals about segregation of duties and approval. */
export const CONTROL_MESSAGES = {
  conflictsWithItself: message(900250, 400, [
    'Duty {0} cannot conflict with itself. Take it out of its own conflictsWith',
    'Oppgaven {0} kan ikke være i konflikt med seg selv. Ta den ut av sin egen conflictsWith',
    'Uppgiften {0} kan inte stå i konflikt med sig själv. Ta bort den ur sin egen conflictsWith',
  ]),
  dutiesConflict: message(900251, 409, [
    'Role template {0} would hold both {1} and {2}, which one person must not have together. Take one of them out of the template',
    'Rollemalen {0} ville hatt både {1} og {2}, som én person ikke skal ha samtidig. Ta en av dem ut av malen',
    'Rollmallen {0} skulle ha både {1} och {2}, som en person inte får ha samtidigt. Ta bort en av dem ur mallen',
  ]),
  dutyInConflictList: message(900252, 409, [
    'Duty {0} is in the conflictsWith of a working, committed or deployed version of duty {1}. Take it out there, then commit and deploy that first',
    'Oppgaven {0} står i conflictsWith i en arbeidskopi eller en innsjekket eller utrullet versjon av oppgaven {1}. Ta den ut der, og sjekk inn og rull ut det først',
    'Uppgiften {0} står i conflictsWith i en arbetskopia eller en incheckad eller driftsatt version av uppgiften {1}. Ta bort den där, och checka in och driftsätt det först',
  ]),
  wouldViolate: message(900253, 409, [
    'User {0} would have duty {1} through role {2} and duty {3} through role {4} at the same time, and those duties conflict. End the other assignment, choose other dates, or give an exceptionReason',
    'Bruker {0} ville hatt oppgaven {1} gjennom rollen {2} og oppgaven {3} gjennom rollen {4} samtidig, og de oppgavene er i konflikt. Avslutt den andre tildelingen, velg andre datoer, eller oppgi en exceptionReason',
    'Användare {0} skulle ha uppgiften {1} genom rollen {2} och uppgiften {3} genom rollen {4} samtidigt, och de uppgifterna står i konflikt. Avsluta den andra tilldelningen, välj andra datum, eller ange en exceptionReason',
  ]),
  tooManyExceptions: message(900254, 409, [
    "One exceptionReason can cover at most {0} violations. End some of the user's other assignments first",
    'Én exceptionReason kan dekke høyst {0} brudd. Avslutt noen av brukerens andre tildelinger først',
    'En exceptionReason kan täcka högst {0} överträdelser. Avsluta några av användarens andra tilldelningar först',
  ]),
  createsViolations: message(900255, 409, [
    'Commit {0} was not deployed, since users would get duties that conflict. New violations: {1}. End an assignment of each, or use force',
    'Innsjekking {0} ble ikke rullet ut, siden brukere ville fått oppgaver som er i konflikt. Nye brudd: {1}. Avslutt en tildeling for hvert av dem, eller bruk force',
    'Incheckning {0} driftsattes inte, eftersom användare skulle få uppgifter som står i konflikt. Nya överträdelser: {1}. Avsluta en tilldelning för var och en, eller använd force',
  ]),
  newViolation: message(900256, 409, [
    'User {0} would have duty {1} through role {2} and duty {3} through role {4}, and those duties conflict. End one of the assignments, or use force',
    'Bruker {0} ville hatt oppgaven {1} gjennom rollen {2} og oppgaven {3} gjennom rollen {4}, og de oppgavene er i konflikt. Avslutt en av tildelingene, eller bruk force',
    'Användare {0} skulle ha uppgiften {1} genom rollen {2} och uppgiften {3} genom rollen {4}, och de uppgifterna står i konflikt. Avsluta en av tilldelningarna, eller använd force',
  ]),

  approverMadeCommit: message(900260, 403, [
    'You made or imported commit {0}, so someone else must approve it',
    'Du har laget eller importert innsjekking {0}, så en annen må godkjenne den',
    'Du har gjort eller importerat incheckning {0}, så någon annan måste godkänna den',
  ]),
  approverIsAuthor: message(900261, 403, [
    'Commit {0} would put in force a change to {object} {1} ({2}) that you wrote, committed or imported, so someone else must approve it',
    'Innsjekking {0} ville satt i kraft en endring i {theObject} {1} ({2}) som du har skrevet, sjekket inn eller importert, så en annen må godkjenne den',
    'Incheckning {0} skulle driftsätta en ändring i {theObject} {1} ({2}) som du har skrivit, checkat in eller importerat, så någon annan måste godkänna den',
  ]),
  commitSuperseded: message(900262, 409, [
    'A later commit than {0} is deployed, so it is too late to approve that one. To go back, revert and have the new commit approved',
    'En senere innsjekking enn {0} er rullet ut, så det er for sent å godkjenne den. For å gå tilbake, tilbakefør og få den nye innsjekkingen godkjent',
    'En senare incheckning än {0} är driftsatt, så det är för sent att godkänna den. För att gå tillbaka, återställ och få den nya incheckningen godkänd',
  ]),
  approvalMissing: message(900263, 409, [
    'Nothing comes into force in {1} without a second person. Someone with repository:approve who had no hand in commit {0} must approve it, or do so again if what it changes has been deployed in another version since',
    'Ingenting trer i kraft i {1} uten en person til. Noen med repository:approve som ikke har hatt noe med innsjekking {0} å gjøre, må godkjenne den, eller gjøre det igjen hvis det den endrer er rullet ut i en annen versjon siden',
    'Inget träder i kraft i {1} utan en andra person. Någon med repository:approve som inte har haft del i incheckning {0} måste godkänna den, eller göra det igen om det den ändrar har driftsatts i en annan version sedan dess',
  ]),
  violationWithheld: message(900256, 409, [
    'Someone would have two duties that conflict. A client with the permission access:read is shown who. End one of their assignments, or use force',
    'Noen ville hatt to oppgaver som er i konflikt. En klient med tillatelsen access:read får se hvem. Avslutt en av tildelingene deres, eller bruk force',
    'Någon skulle ha två uppgifter som står i konflikt. En klient med behörigheten access:read får se vem. Avsluta en av deras tilldelningar, eller använd force',
  ]),
  reasonWithheld: message(900600, 409, [
    'This is refused because of what is stored about the user. A client with the permission access:read is shown why',
    'Dette avvises på grunn av det som er lagret om brukeren. En klient med tillatelsen access:read får se hvorfor',
    'Detta avvisas på grund av det som är lagrat om användaren. En klient med behörigheten access:read får se varför',
  ]),
};
