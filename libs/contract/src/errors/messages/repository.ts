import { message } from '../error-message.js';

/** The refusals of commits, deployments and reverts. */
export const REPOSITORY_MESSAGES = {
  commitNotFound: message(900113, 404, [
    'Commit {0} was not found',
    'Fant ikke innsjekking {0}',
    'Incheckning {0} hittades inte',
  ]),
  noCommits: message(900115, 404, [
    'Nothing has been committed yet',
    'Ingenting er sjekket inn ennå',
    'Inget har checkats in ännu',
  ]),

  nothingToCommit: message(900130, 409, [
    'There is nothing to commit',
    'Det er ingenting å sjekke inn',
    'Det finns inget att checka in',
  ]),
  changedSinceReview: message(900131, 409, [
    '{TheObject} {0} ({1}) changed after the review at position {2}',
    '{TheObject} {0} ({1}) ble endret etter gjennomgangen ved posisjon {2}',
    '{TheObject} {0} ({1}) ändrades efter granskningen vid position {2}',
  ]),
  reviewAhead: message(900132, 409, [
    "reviewedAt {0} is beyond this company's last event, {1}",
    'reviewedAt {0} ligger etter firmaets siste hendelse, {1}',
    'reviewedAt {0} ligger efter företagets senaste händelse, {1}',
  ]),
  nameHeldByWorking: message(900133, 409, [
    'The name {0} is taken by the working copy of {object} {1}. Rename or delete one of the two',
    'Navnet {0} brukes av arbeidskopien av {object} {1}. Gi nytt navn til eller slett en av de to',
    'Namnet {0} används av arbetskopian av {object} {1}. Byt namn på eller ta bort en av de två',
  ]),
  nameHeldByCommitted: message(900134, 409, [
    'The name {0} is taken by the committed version of {object} {1}. Commit its new name or its deletion too',
    'Navnet {0} brukes av den innsjekkede versjonen av {object} {1}. Sjekk også inn det nye navnet eller slettingen',
    'Namnet {0} används av den incheckade versionen av {object} {1}. Checka även in det nya namnet eller borttagningen',
  ]),
  nameHeldByDeployed: message(900135, 409, [
    'The name {0} is taken by the deployed version of {object} {1}. Deploy its new name or its deletion first',
    'Navnet {0} brukes av den utrullede versjonen av {object} {1}. Rull ut det nye navnet eller slettingen først',
    'Namnet {0} används av den driftsatta versionen av {object} {1}. Driftsätt det nya namnet eller borttagningen först',
  ]),
  dutyGone: message(900136, 409, [
    'That version holds duty {0} ({1}), which has been deleted. Restore the duty first',
    'Versjonen har oppgaven {0} ({1}), som er slettet. Gjenopprett oppgaven først',
    'Versionen har uppgiften {0} ({1}), som har tagits bort. Återställ uppgiften först',
  ]),
  moduleGone: message(900137, 409, [
    'That version requires module {0} ({1}), which has been deleted. Restore the module first',
    'Versjonen krever modulen {0} ({1}), som er slettet. Gjenopprett modulen først',
    'Versionen kräver modulen {0} ({1}), som har tagits bort. Återställ modulen först',
  ]),
  referenceMissing: message(900138, 409, [
    '{0} needs {object} {1} ({2}), which is not committed and deployed that far. Commit and deploy it first',
    '{0} trenger {theObject} {1} ({2}), som ikke er sjekket inn og rullet ut så langt. Gjør det først',
    '{0} behöver {theObject} {1} ({2}), som inte är incheckad och driftsatt så långt. Gör det först',
  ]),
  reviewedUnderOtherName: message(900139, 409, [
    '{0} was reviewed with {object} {1} ({2}), whose committed name is {3}. Commit the new name too, or discard it and review again',
    '{0} ble gjennomgått med {theObject} {1} ({2}), som er sjekket inn med navnet {3}. Sjekk også inn det nye navnet, eller forkast det og gå gjennom på nytt',
    '{0} granskades med {theObject} {1} ({2}), som är incheckad med namnet {3}. Checka även in det nya namnet, eller förkasta det och granska igen',
  ]),

  revertConflicts: message(900160, 409, [
    'Commit {0} was not reverted. Conflicts with what has happened since: {1}',
    'Innsjekking {0} ble ikke reversert. Konflikter med det som har skjedd siden: {1}',
    'Incheckning {0} återfördes inte. Konflikter med det som har hänt sedan dess: {1}',
  ]),
  changedSinceCommit: message(900161, 409, [
    '{TheObject} {0} ({1}) was changed again in commit {2}. Revert that commit first, or restore the version that you want and commit it',
    '{TheObject} {0} ({1}) ble endret igjen i innsjekking {2}. Reverser den først, eller gjenopprett versjonen du vil ha og sjekk den inn',
    '{TheObject} {0} ({1}) ändrades igen i incheckning {2}. Återför den först, eller återställ versionen du vill ha och checka in den',
  ]),
  hasUncommittedEdit: message(900162, 409, [
    '{TheObject} {0} ({1}) has an edit that is not committed. Discard the edit first',
    '{TheObject} {0} ({1}) har en endring som ikke er sjekket inn. Forkast endringen først',
    '{TheObject} {0} ({1}) har en ändring som inte är incheckad. Kasta ändringen först',
  ]),
};
