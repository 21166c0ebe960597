import { message } from '../error-message.js';

/** What is said of a spreadsheet's file, and of the options for reading it. */
export const SPREADSHEET_FILE_MESSAGES = {
  notSpreadsheet: message(900400, 400, [
    'This file cannot be read as a spreadsheet ({0}). Save it as xlsx without a password, or as CSV',
    'Filen kan ikke leses som et regneark ({0}). Lagre den som xlsx uten passord, eller som CSV',
    'Filen kan inte läsas som ett kalkylblad ({0}). Spara den som xlsx utan lösenord, eller som CSV',
  ]),
  sheetTooLarge: message(900401, 413, [
    'A sheet can have at most {0} rows, {1} filled cells and {2} characters, and an xlsx file can unpack to {3} MiB. Split it into smaller files',
    'Et ark kan ha høyst {0} rader, {1} utfylte celler og {2} tegn, og en xlsx-fil kan pakkes ut til {3} MiB. Del det opp i mindre filer',
    'Ett blad kan ha högst {0} rader, {1} ifyllda celler och {2} tecken, och en xlsx-fil kan packas upp till {3} MiB. Dela upp det i mindre filer',
  ]),
  encodingUnclear: message(900402, 400, [
    'The file is not valid {0}, and its encoding cannot be told. Save it as CSV UTF-8 or xlsx, or give the option encoding, such as windows-1252',
    'Filen er ikke gyldig {0}, og tegnsettet kan ikke fastslås. Lagre den som CSV UTF-8 eller xlsx, eller oppgi valget encoding, for eksempel windows-1252',
    'Filen är inte giltig {0}, och teckenkodningen går inte att avgöra. Spara den som CSV UTF-8 eller xlsx, eller ange alternativet encoding, till exempel windows-1252',
  ]),
  encodingDiffers: message(900403, 400, [
    'The file is in {0}, not {1}. Leave out the option encoding',
    'Filen er i {0}, ikke {1}. Utelat valget encoding',
    'Filen är i {0}, inte {1}. Utelämna alternativet encoding',
  ]),
  dateOrderUnclear: message(900404, 400, [
    'Day and month cannot be told apart in "{1}" in row {0}. Give the option dateOrder: dmy if the day comes first, or mdy if the month does',
    'Dag og måned kan ikke skilles i "{1}" i rad {0}. Oppgi valget dateOrder: dmy hvis dagen står først, eller mdy hvis måneden gjør det',
    'Dag och månad går inte att skilja åt i "{1}" på rad {0}. Ange alternativet dateOrder: dmy om dagen står först, eller mdy om månaden gör det',
  ]),
  sheetUnclear: message(900405, 400, [
    'More than one sheet has roles or people. Name one with the option sheet: {0}',
    'Mer enn ett ark har roller eller personer. Oppgi ett med valget sheet: {0}',
    'Mer än ett blad har roller eller personer. Ange ett med alternativet sheet: {0}',
  ]),
  sheetNotFound: message(900406, 400, [
    'There is no sheet "{0}". The file has: {1}',
    'Det finnes ikke noe ark "{0}". Filen har: {1}',
    'Det finns inget blad "{0}". Filen har: {1}',
  ]),
  optionUnused: message(900407, 400, [
    'This file has no use for the option {0}. Leave it out',
    'Denne filen har ikke bruk for valget {0}. Utelat det',
    'Den här filen har ingen användning för alternativet {0}. Utelämna det',
  ]),
  quotesBroken: message(900409, 400, [
    'Row {0} has a stray or unclosed quotation mark. Put the whole cell in quotation marks, and double those inside it',
    'Rad {0} har et løst eller ulukket anførselstegn. Sett hele cellen i anførselstegn, og skriv dem som står inni, dobbelt',
    'Rad {0} har ett löst eller oavslutat citattecken. Sätt hela cellen inom citattecken, och dubblera dem som står inuti',
  ]),
  previewStale: message(900410, 409, [
    'Nothing was imported, since the file would no longer do what its preview showed. Preview it again',
    'Ingenting ble importert, fordi filen ikke lenger ville gjøre det forhåndsvisningen viste. Forhåndsvis den på nytt',
    'Inget importerades, eftersom filen inte längre skulle göra det som förhandsgranskningen visade. Förhandsgranska den igen',
  ]),
};
