import { message } from '../error-message.js';

/** The refusals of what a sheet holds. */
export const SPREADSHEET_MESSAGES = {
  headerMissing: message(900420, 400, [
    'No header was found. Begin a sheet of roles with some of the columns {0}, or one of people with some of {1}',
    'Fant ingen overskriftsrad. Begynn et ark over roller med noen av kolonnene {0}, eller et over personer med noen av {1}',
    'Ingen rubrikrad hittades. Börja ett blad med roller med några av kolumnerna {0}, eller ett med personer med några av {1}',
  ]),
  columnUnknown: message(900421, 400, [
    'These columns are not known: {0}. Rename or delete them. This kind of sheet can have: {1}',
    'Disse kolonnene er ukjente: {0}. Gi dem nytt navn, eller slett dem. Denne typen ark kan ha: {1}',
    'De här kolumnerna är okända: {0}. Byt namn på dem eller ta bort dem. Den här sortens blad kan ha: {1}',
  ]),
  columnRepeated: message(900422, 400, [
    'The column {0} is there twice. Keep one, and give each further value a row of its own',
    'Kolonnen {0} står to ganger. Behold én, og gi hver ekstra verdi sin egen rad',
    'Kolumnen {0} finns två gånger. Behåll en, och ge varje ytterligare värde en egen rad',
  ]),
  columnMissing: message(900423, 400, [
    'The column {0} is missing. Add it',
    'Kolonnen {0} mangler. Legg den til',
    'Kolumnen {0} saknas. Lägg till den',
  ]),
  noRows: message(900424, 400, [
    'There are no rows below the header, so there is nothing to import',
    'Det er ingen rader under overskriftsraden, så det er ingenting å importere',
    'Det finns inga rader under rubrikraden, så det finns inget att importera',
  ]),
  spreadsheetFaults: message(900425, 400, [
    'Nothing was imported. Faults to mend in the sheet: {0}',
    'Ingenting ble importert. Feil å rette i arket: {0}',
    'Inget importerades. Fel att rätta i bladet: {0}',
  ]),
  cellWithoutColumn: message(900426, 400, [
    '"{0}" stands in column {1}, which has no name. Move or delete it. In CSV, a text that holds the separator needs quotation marks',
    '"{0}" står i kolonne {1}, som ikke har noe navn. Flytt eller slett det. I CSV må en tekst som inneholder skilletegnet, stå i anførselstegn',
    '"{0}" står i kolumn {1}, som inte har något namn. Flytta eller ta bort det. I CSV måste en text som innehåller avgränsaren stå inom citattecken',
  ]),
  rowTooShort: message(900427, 400, [
    'The row has only {0} of {1} cells. Check that the file is whole, and add a separator for each empty cell',
    'Raden har bare {0} av {1} celler. Kontroller at filen er hel, og legg til et skilletegn for hver tomme celle',
    'Raden har bara {0} av {1} celler. Kontrollera att filen är hel, och lägg till en avgränsare för varje tom cell',
  ]),
  formulaFailed: message(900428, 400, [
    '{0} shows {1}, which is a failed formula. Mend it, or type the value',
    '{0} viser {1}, som er en formel med feil. Rett den, eller skriv inn verdien',
    '{0} visar {1}, som är en formel med fel. Rätta den, eller skriv in värdet',
  ]),
  formulaWithoutResult: message(900429, 400, [
    'A formula has no saved result. Open the file in a spreadsheet program, and save it again',
    'En formel har ikke noe lagret resultat. Åpne filen i et regnearkprogram, og lagre den på nytt',
    'En formel har inget sparat resultat. Öppna filen i ett kalkylprogram och spara den igen',
  ]),
  cellNeeded: message(900430, 400, [
    '{0} is empty, and the row has a {1}. Fill in {0} on every such row',
    '{0} er tom, og raden har {1}. Fyll ut {0} i hver slik rad',
    '{0} är tom, och raden har {1}. Fyll i {0} på varje sådan rad',
  ]),
  rowsDisagree: message(900431, 400, [
    '{0} of {1} is not the same as in row {2}. Make them the same, or leave one empty',
    '{0} for {1} er ikke som i rad {2}. Gjør dem like, eller la den ene stå tom',
    '{0} för {1} är inte som på rad {2}. Gör dem lika, eller lämna den ena tom',
  ]),
  notLevel: message(900432, 400, [
    '{0} must be a whole number, or Portal user, User, Partner or Administrator, not "{1}"',
    '{0} må være et heltall, eller Portalbruker, Bruker, Partner eller Administrator, ikke "{1}"',
    '{0} måste vara ett heltal, eller Portalanvändare, Användare, Partner eller Administratör, inte "{1}"',
  ]),
  notDate: message(900433, 400, [
    '{0} must be a date such as 2027-01-31, not "{1}". A year needs four digits, and day and month the same order in every row',
    '{0} må være en dato som 2027-01-31, ikke "{1}". Året må ha fire sifre, og dag og måned samme rekkefølge i alle rader',
    '{0} måste vara ett datum som 2027-01-31, inte "{1}". Året måste ha fyra siffror, och dag och månad samma ordning på alla rader',
  ]),
  timeAtClockChange: message(900434, 400, [
    'The clocks change in {2} at {1}, so {0} is unclear. Choose another hour, or give only the date',
    'Klokken stilles i {2} ved {1}, så {0} er uklar. Velg en annen time, eller oppgi bare datoen',
    'Klockan ställs om i {2} vid {1}, så {0} är oklart. Välj en annan timme, eller ange bara datumet',
  ]),
  datesReversed: message(900435, 400, [
    'Valid to must not come before Valid from',
    'Valid to kan ikke komme før Valid from',
    'Valid to får inte komma före Valid from',
  ]),
  roleUnknown: message(900436, 400, [
    'There is no role "{0}" in this company. Check the spelling. A role template becomes a role when it is committed and deployed',
    'Det finnes ingen rolle "{0}" i dette firmaet. Kontroller stavemåten. En rollemal blir en rolle når den er sjekket inn og rullet ut',
    'Det finns ingen roll "{0}" i det här företaget. Kontrollera stavningen. En rollmall blir en roll när den är incheckad och driftsatt',
  ]),
  newUserNeedsName: message(900437, 400, [
    'There is no user {0} yet, and a new one needs a Name. Fill it in, or check the spelling',
    'Brukeren {0} finnes ikke ennå, og en ny må ha Name. Fyll det ut, eller kontroller stavemåten',
    'Användaren {0} finns inte än, och en ny måste ha Name. Fyll i det, eller kontrollera stavningen',
  ]),
  usernameLooksAlike: message(900438, 400, [
    'The username "{0}" only looks like "{1}". Type it again, or choose one that differs more',
    'Brukernavnet "{0}" bare ligner på "{1}". Skriv det på nytt, eller velg et som skiller seg mer ut',
    'Användarnamnet "{0}" bara liknar "{1}". Skriv det igen, eller välj ett som skiljer sig mer',
  ]),
  rowsOverlap: message(900439, 400, [
    'An earlier row gives {0} the role {1} for part of that time. Join the two rows',
    'En tidligere rad gir {0} rollen {1} i deler av den tiden. Slå sammen de to radene',
    'En tidigare rad ger {0} rollen {1} under en del av den tiden. Slå ihop de två raderna',
  ]),
  rowAboveHeader: message(900440, 400, [
    'This row stands above the header, and looks like data. Move it below the header, or delete it',
    'Denne raden står over overskriftsraden og ser ut som data. Flytt den under overskriftsraden, eller slett den',
    'Den här raden står ovanför rubrikraden och ser ut som data. Flytta den under rubrikraden, eller ta bort den',
  ]),
  headerRepeated: message(900441, 400, [
    'This row repeats the header. Delete it',
    'Denne raden gjentar overskriftsraden. Slett den',
    'Den här raden upprepar rubrikraden. Ta bort den',
  ]),
  mergedAcross: message(900442, 400, [
    'A cell is merged across columns. Unmerge it, and give each column its own value',
    'En celle er slått sammen over flere kolonner. Del den opp, og gi hver kolonne sin egen verdi',
    'En cell är sammanfogad över flera kolumner. Dela upp den, och ge varje kolumn ett eget värde',
  ]),
  rowWouldViolate: message(900443, 409, [
    '{0} would have duty {1} through role {2} and duty {3} through role {4}, and those duties conflict. Take the row out. To accept the conflict, make that assignment by itself, with a reason',
    '{0} ville hatt oppgaven {1} gjennom rollen {2} og oppgaven {3} gjennom rollen {4}, og de oppgavene er i konflikt. Ta ut raden. For å godta konflikten, gjør den tildelingen for seg, med en begrunnelse',
    '{0} skulle ha uppgiften {1} genom rollen {2} och uppgiften {3} genom rollen {4}, och de uppgifterna står i konflikt. Ta bort raden. För att godta konflikten, gör den tilldelningen för sig, med en motivering',
  ]),
};
