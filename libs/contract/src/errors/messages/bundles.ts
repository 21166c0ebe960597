import { message } from '../error-message.js';

/** The refusals of exports and imports. Each conflict ends with what to do next. */
export const BUNDLE_MESSAGES = {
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
    "{Object} {0} refers to {1}, which is not among the bundle's {2}. Add it there",
    '{TheObject} {0} viser til {1}, som ikke finnes i {2} i pakken. Legg den til der',
    '{TheObject} {0} hänvisar till {1}, som inte finns i {2} i paketet. Lägg till den där',
  ]),
  importConflicts: message(900143, 409, [
    'Nothing was imported. Conflicts with the target: {0}',
    'Ingenting ble importert. Konflikter med målet: {0}',
    'Inget importerades. Konflikter med målet: {0}',
  ]),
  targetDrifted: message(900144, 409, [
    '{TheObject} {0} ({1}) in the target has a change that the bundle lacks. Make that change in the source too, undo it in the target, or use force to overwrite it',
    '{TheObject} {0} ({1}) i målet har en endring som pakken mangler. Gjør endringen i kilden også, angre den i målet, eller bruk force for å overskrive den',
    '{TheObject} {0} ({1}) i målet har en ändring som paketet saknar. Gör ändringen även i källan, ångra den i målet, eller använd force för att skriva över den',
  ]),
  targetOwnsName: message(900145, 409, [
    'The target has its own {object} {0} ({1}), with other content. Rename one of the two, or use force to overwrite it',
    'Målet har sin egen {object} {0} ({1}), med annet innhold. Gi en av de to nytt navn, eller bruk force for å overskrive den',
    'Målet har en egen {object} {0} ({1}), med annat innehåll. Byt namn på en av de två, eller använd force för att skriva över den',
  ]),
  bundleOlder: message(900146, 409, [
    'The target already has commit {1}, which is newer than commit {0}. To undo commit {1}, revert it in the source and promote that',
    'Målet har allerede innsjekking {1}, som er nyere enn innsjekking {0}. For å angre innsjekking {1}, reverser den i kilden og overfør det',
    'Målet har redan incheckning {1}, som är nyare än incheckning {0}. För att ångra incheckning {1}, återför den i källan och för över det',
  ]),
  // The same conflict for one entry. Its third parameter, the object's type, is what tells the two apart.
  entryOlder: message(900146, 409, [
    "The target already has a newer version of {object} {0} ({1}). Bring the source up to date, or use keep-newer to leave the target's as it is",
    'Målet har allerede en nyere versjon av {theObject} {0} ({1}). Oppdater kilden, eller bruk keep-newer for å la den i målet stå',
    'Målet har redan en nyare version av {theObject} {0} ({1}). Uppdatera källan, eller använd keep-newer för att låta målets stå kvar',
  ]),
  dutyLevelDiffers: message(900147, 409, [
    'Duty {0} has user level {1} in the bundle and {2} in the target. Send a bundle of format 2, which ships the level, or set it in the target first',
    'Oppgaven {0} har brukernivå {1} i pakken og {2} i målet. Send en pakke i format 2, som tar med nivået, eller sett det i målet først',
    'Uppgiften {0} har användarnivå {1} i paketet och {2} i målet. Skicka ett paket i format 2, som tar med nivån, eller ange den i målet först',
  ]),
  bundleFormat: message(900148, 400, [
    'The bundle has format version {0}, and this Rolebook reads versions 1 to {1}',
    'Pakken har formatversjon {0}, og denne Rolebook leser versjon 1 til {1}',
    'Paketet har formatversion {0}, och denna Rolebook läser version 1 till {1}',
  ]),
  fieldsLeftOut: message(900149, 409, [
    'The entry for {object} {0} ({1}) leaves out fields whose defaults would change it: {2}. Add them to the entry, or use force to apply the defaults',
    'Oppføringen for {theObject} {0} ({1}) utelater felt der standardverdiene ville endre den: {2}. Legg dem til, eller bruk force for å bruke standardverdiene',
    'Posten för {theObject} {0} ({1}) utelämnar fält vars standardvärden skulle ändra den: {2}. Lägg till dem, eller använd force för att använda standardvärdena',
  ]),
  needsFormat2: message(900150, 400, [
    '{0} needs a bundle with formatVersion 2',
    '{0} krever en pakke med formatVersion 2',
    '{0} kräver ett paket med formatVersion 2',
  ]),
  badLineage: message(900151, 400, [
    '"{0}" is not a lineage that an export writes. Export the bundle again, or leave the lineage out',
    '"{0}" er ikke et opphav som en eksport skriver. Eksporter pakken på nytt, eller utelat lineage',
    '"{0}" är inte ett ursprung som en export skriver. Exportera paketet igen, eller utelämna lineage',
  ]),
  changeNotInForce: message(900152, 409, [
    'The bundle needs a change to {object} {0} ({1}) that is not in force in the target, and role template {2} would get it too. Commit and deploy that change there first, or use force',
    'Pakken trenger en endring i {theObject} {0} ({1}) som ikke er i kraft i målet, og rollemalen {2} ville også fått den. Sjekk inn og rull ut endringen der først, eller bruk force',
    'Paketet behöver en ändring i {theObject} {0} ({1}) som inte gäller i målet, och rollmallen {2} skulle också få den. Checka in och driftsätt ändringen där först, eller använd force',
  ]),
  dutyGrantsMore: message(900154, 409, [
    'Duty {0} ({1}) has permissions or conflicts in the target, and none in the bundle. Send a bundle of format 2, which ships them',
    'Oppgaven {0} ({1}) har tillatelser eller konflikter i målet, og ingen i pakken. Send en pakke i format 2, som tar dem med',
    'Uppgiften {0} ({1}) har behörigheter eller konflikter i målet, och inga i paketet. Skicka ett paket i format 2, som tar med dem',
  ]),
  permissionsNotInForce: message(900155, 409, [
    "The bundle needs the target's duty {0} ({1}), whose permissions or conflicts are not yet in force there. Commit and deploy the duty first, or use force",
    'Pakken trenger oppgaven {0} ({1}) i målet, og tillatelsene eller konfliktene til den er ennå ikke i kraft der. Sjekk inn og rull ut oppgaven først, eller bruk force',
    'Paketet behöver uppgiften {0} ({1}) i målet, och dess behörigheter eller konflikter gäller ännu inte där. Checka in och driftsätt uppgiften först, eller använd force',
  ]),
  nameNotInForce: message(900157, 409, [
    'The bundle names {object} {0} ({1}), which is still in force in the target as {2}. Commit and deploy the new name there first, undo it, or use force',
    'Pakken nevner {theObject} {0} ({1}), som fortsatt er i kraft i målet som {2}. Sjekk inn og rull ut det nye navnet der først, angre det, eller bruk force',
    'Paketet nämner {theObject} {0} ({1}), som fortfarande gäller i målet som {2}. Checka in och driftsätt det nya namnet där först, ångra det, eller använd force',
  ]),
  mayGiveBack: message(900550, 409, [
    'The bundle would give back what was taken from {object} {0} ({1}) in the target, and cannot show that its version is newer. Bring the source up to date, or use force if that is meant',
    'Pakken ville gitt tilbake det som ble tatt fra {theObject} {0} ({1}) i målet, og kan ikke vise at dens versjon er nyere. Oppdater kilden, eller bruk force hvis det er meningen',
    'Paketet skulle ge tillbaka det som togs från {theObject} {0} ({1}) i målet, och kan inte visa att dess version är nyare. Uppdatera källan, eller använd force om det är avsikten',
  ]),
};
