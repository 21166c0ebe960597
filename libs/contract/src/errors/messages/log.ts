import type { Translations } from '../../language.js';
import { message, type ErrorMessage } from '../error-message.js';

const NOTHING_WRITTEN: Translations = ['Nothing was written', 'Ingenting ble skrevet', 'Inget skrevs'];
const REPEAT_IT: Translations = [
  'Repeat it with the same Idempotency-Key, or read to find out',
  'Gjenta den med samme Idempotency-Key, eller les for å finne det ut',
  'Upprepa den med samma Idempotency-Key, eller läs för att ta reda på det',
];

/** A 503 that also tells an HTTP caller what became of the write. */
function failedWrite(id: number, advice: Translations, [eng, nob, swe]: Translations): ErrorMessage {
  const text: Translations = [`${eng}. ${advice[0]}`, `${nob}. ${advice[1]}`, `${swe}. ${advice[2]}`];
  return { id, status: 503, text, outsideHttp: eng };
}

export type LogErrorCode = keyof typeof LOG_MESSAGES;

export const LOG_MESSAGES = {
  logUnavailable: failedWrite(900200, NOTHING_WRITTEN, [
    'The event log is unavailable',
    'Hendelsesloggen er utilgjengelig',
    'Händelseloggen är inte tillgänglig',
  ]),
  outcomeUnknown: failedWrite(900201, REPEAT_IT, [
    'The event log did not answer, so the outcome of this write is unknown',
    'Hendelsesloggen svarte ikke, så utfallet av skrivingen er ukjent',
    'Händelseloggen svarade inte, så skrivningens utfall är okänt',
  ]),
  diskFull: failedWrite(900202, NOTHING_WRITTEN, ['The disk is full', 'Disken er full', 'Disken är full']),
  storeLocked: failedWrite(900203, NOTHING_WRITTEN, [
    'Another process keeps the data folder locked',
    'En annen prosess holder datamappen låst',
    'En annan process håller datamappen låst',
  ]),
  newerFormat: message(900204, 503, [
    'The format of {0} is version {1}, and this Rolebook reads up to version {2}. Upgrade Rolebook',
    'Formatet til {0} er versjon {1}, og denne Rolebook leser opptil versjon {2}. Oppgrader Rolebook',
    'Formatet för {0} är version {1}, och denna Rolebook läser upp till version {2}. Uppgradera Rolebook',
  ]),
  copyUnfinished: message(900205, 503, [
    'The event log is an unfinished copy. Run copy-log to its end',
    'Hendelsesloggen er en uferdig kopi. Kjør copy-log til den er ferdig',
    'Händelseloggen är en ofullständig kopia. Kör copy-log till slutet',
  ]),
  tooManyWaiting: failedWrite(900206, NOTHING_WRITTEN, [
    'The limit of {0} waiting writes is reached',
    'Grensen på {0} ventende skrivinger er nådd',
    'Gränsen på {0} väntande skrivningar är nådd',
  ]),
  waitedTooLong: failedWrite(900207, NOTHING_WRITTEN, [
    'The write could not land within the limit of {0} s',
    'Skrivingen ble ikke lagret innen grensen på {0} s',
    'Skrivningen sparades inte inom gränsen på {0} s',
  ]),
  eventTooLarge: message(900208, 400, [
    'An event would be larger than the limit of {0} bytes',
    'En hendelse ville blitt større enn grensen på {0} byte',
    'En händelse skulle bli större än gränsen på {0} byte',
  ]),
  appendLimitLowered: failedWrite(900209, NOTHING_WRITTEN, [
    'The event store has been set to take only {0} bytes in one append. Rolebook works with its default, 1 MiB',
    'Hendelseslageret er satt til å ta imot bare {0} byte på én gang. Rolebook virker med standardverdien, 1 MiB',
    'Händelselagret är inställt på att ta emot bara {0} byte på en gång. Rolebook fungerar med standardvärdet, 1 MiB',
  ]),
  idempotencyKeyReused: message(900210, 422, [
    'This Idempotency-Key was already used for another request',
    'Denne Idempotency-Key er allerede brukt til en annen forespørsel',
    'Denna Idempotency-Key har redan använts för en annan begäran',
  ]),
  positionNotReached: message(900211, 503, [
    'This instance has not yet caught up with the event log',
    'Denne instansen er ennå ikke à jour med hendelsesloggen',
    'Den här instansen har ännu inte kommit ikapp händelseloggen',
  ]),
  positionBeyondLog: message(900212, 503, [
    "Position {0} is beyond this company's last event, {1}",
    'Posisjon {0} ligger etter firmaets siste hendelse, {1}',
    'Position {0} ligger efter företagets senaste händelse, {1}',
  ]),
  streamDeleted: failedWrite(900213, NOTHING_WRITTEN, [
    'The stream {0} was deleted or truncated in the event store. Restore it there',
    'Strømmen {0} er slettet eller avkortet i hendelseslageret. Gjenopprett den der',
    'Strömmen {0} har tagits bort eller trunkerats i händelselagret. Återställ den där',
  ]),
  logLoginRefused: failedWrite(900214, NOTHING_WRITTEN, [
    "The event store refused Rolebook's user name or password. Correct them in the connection string, where they must be percent-encoded",
    'Hendelseslageret avviste Rolebooks brukernavn eller passord. Rett dem i tilkoblingsstrengen, der de må være prosentkodet',
    'Händelselagret avvisade Rolebooks användarnamn eller lösenord. Rätta dem i anslutningssträngen, där de måste vara procentkodade',
  ]),
  logReadDenied: failedWrite(900215, NOTHING_WRITTEN, [
    'The event store denies Rolebook the right to read the stream {0}. Name a user with that right in the connection string',
    'Hendelseslageret nekter Rolebook rett til å lese strømmen {0}. Oppgi en bruker med den retten i tilkoblingsstrengen',
    'Händelselagret nekar Rolebook rätt att läsa strömmen {0}. Ange en användare med den rätten i anslutningssträngen',
  ]),
  logWriteDenied: failedWrite(900216, NOTHING_WRITTEN, [
    'The event store denies Rolebook the right to write the stream {0}. Name a user with that right in the connection string',
    'Hendelseslageret nekter Rolebook rett til å skrive til strømmen {0}. Oppgi en bruker med den retten i tilkoblingsstrengen',
    'Händelselagret nekar Rolebook rätt att skriva till strömmen {0}. Ange en användare med den rätten i anslutningssträngen',
  ]),
  logCertificateUntrusted: failedWrite(900217, NOTHING_WRITTEN, [
    "The event store's certificate is not trusted. Check its names and dates, and give its authority as tlsCAFile in the connection string",
    'Hendelseslagerets sertifikat er ikke klarert. Kontroller navn og datoer, og oppgi utstederen som tlsCAFile i tilkoblingsstrengen',
    'Händelselagrets certifikat är inte betrott. Kontrollera namn och datum, och ange utfärdaren som tlsCAFile i anslutningssträngen',
  ]),
  logLacksTls: failedWrite(900218, NOTHING_WRITTEN, [
    'The event store does not use TLS. If it is meant to run without, add the option tls=false to the connection string, as in esdb://host:2113?tls=false',
    'Hendelseslageret bruker ikke TLS. Hvis det skal kjøre uten, legg til valget tls=false i tilkoblingsstrengen, som i esdb://host:2113?tls=false',
    'Händelselagret använder inte TLS. Om det ska köras utan, lägg till alternativet tls=false i anslutningssträngen, som i esdb://host:2113?tls=false',
  ]),
  logMayNeedTls: failedWrite(900219, NOTHING_WRITTEN, [
    'The event store closed the connection at once. If it uses TLS, take the option tls=false out of the connection string',
    'Hendelseslageret lukket forbindelsen med en gang. Hvis det bruker TLS, fjern valget tls=false fra tilkoblingsstrengen',
    'Händelselagret stängde anslutningen direkt. Om det använder TLS, ta bort alternativet tls=false ur anslutningssträngen',
  ]),
  streamLimited: failedWrite(900220, NOTHING_WRITTEN, [
    'The stream {0} has {1} in its metadata, which hides events that Rolebook needs. Remove that setting in the event store, before a scavenge deletes them',
    'Strømmen {0} har {1} i metadataene, og det skjuler hendelser som Rolebook trenger. Fjern den innstillingen i hendelseslageret, før en opprydding sletter dem',
    'Strömmen {0} har {1} i sina metadata, vilket döljer händelser som Rolebook behöver. Ta bort den inställningen i händelselagret, innan en rensning raderar dem',
  ]),
  foreignEvent: failedWrite(900221, NOTHING_WRITTEN, [
    'Event {1} of the stream {0}, of the type "{2}", was not written by Rolebook. Stop the program that wrote it, then run "rolebook skip-foreign-events" for that company',
    'Hendelse {1} i strømmen {0}, av typen "{2}", er ikke skrevet av Rolebook. Stopp programmet som skrev den, og kjør så "rolebook skip-foreign-events" for det firmaet',
    'Händelse {1} i strömmen {0}, av typen "{2}", skrevs inte av Rolebook. Stoppa programmet som skrev den, och kör sedan "rolebook skip-foreign-events" för det företaget',
  ]),
  gaveWay: failedWrite(900222, NOTHING_WRITTEN, [
    'This large change gave way, time after time, to revocations or large changes on other instances. Send it again when there are fewer',
    'Denne store endringen vek gang på gang for tilbakekallinger eller store endringer på andre instanser. Send den igjen når det er færre av dem',
    'Den här stora ändringen fick gång på gång ge vika för återkallelser eller stora ändringar på andra instanser. Skicka den igen när de är färre',
  ]),
  logMissing: failedWrite(900520, NOTHING_WRITTEN, [
    'The event log is missing from a data folder that has had one. Put it back, or set ROLEBOOK_EVENTSTORE_URL if it is there. To go on with an empty log, run "rolebook confirm-restore"',
    'Hendelsesloggen mangler i en datamappe som har hatt en. Legg den tilbake, eller sett ROLEBOOK_EVENTSTORE_URL hvis den er der. Kjør "rolebook confirm-restore" for å fortsette med en tom logg',
    'Händelseloggen saknas i en datamapp som har haft en. Lägg tillbaka den, eller ange ROLEBOOK_EVENTSTORE_URL om den finns där. Kör "rolebook confirm-restore" för att fortsätta med en tom logg',
  ]),
  logLacksEvents: failedWrite(900521, NOTHING_WRITTEN, [
    'The event log lacks events that it has had, as after a restore or with a wrong volume or address. Bring the right log back. To go on without those events, run "rolebook confirm-restore"',
    'Hendelsesloggen mangler hendelser som den har hatt, som etter en gjenoppretting eller med feil volum eller adresse. Hent tilbake riktig logg. Kjør "rolebook confirm-restore" for å fortsette uten de hendelsene',
    'Händelseloggen saknar händelser som den har haft, som efter en återställning eller med fel volym eller adress. Hämta tillbaka rätt logg. Kör "rolebook confirm-restore" för att fortsätta utan de händelserna',
  ]),
  logReplaced: failedWrite(900522, NOTHING_WRITTEN, [
    "The event log's file was moved or replaced while Rolebook had it open. Move it back, or restart Rolebook",
    'Hendelsesloggens fil ble flyttet eller erstattet mens Rolebook hadde den åpen. Flytt den tilbake, eller start Rolebook på nytt',
    'Händelseloggens fil flyttades eller ersattes medan Rolebook hade den öppen. Flytta tillbaka den, eller starta om Rolebook',
  ]),
  logFilesMixed: failedWrite(900523, NOTHING_WRITTEN, [
    'events.sqlite was replaced or removed in a folder where a crashed or running service left events.sqlite-wal, and the two do not belong together. Restore to a new, empty folder',
    'events.sqlite ble erstattet eller fjernet i en mappe der en krasjet eller kjørende tjeneste etterlot events.sqlite-wal, og de to hører ikke sammen. Gjenopprett til en ny, tom mappe',
    'events.sqlite ersattes eller togs bort i en mapp där en kraschad eller körande tjänst lämnade events.sqlite-wal, och de två hör inte ihop. Återställ till en ny, tom mapp',
  ]),
  logMoved: failedWrite(900524, NOTHING_WRITTEN, [
    "The event log was moved to the EventStoreDB at {0}. Set ROLEBOOK_EVENTSTORE_URL to serve it, and use that server's own backup",
    'Hendelsesloggen er flyttet til EventStoreDB på {0}. Sett ROLEBOOK_EVENTSTORE_URL for å bruke den, og ta sikkerhetskopi på den serveren',
    'Händelseloggen har flyttats till EventStoreDB på {0}. Ange ROLEBOOK_EVENTSTORE_URL för att använda den, och säkerhetskopiera på den servern',
  ]),
  logOfAnother: failedWrite(900526, NOTHING_WRITTEN, [
    'The event log belongs to an installation with other secrets. To share its event store, set ROLEBOOK_STREAM_PREFIX to a prefix of your own. If it is the same installation and a secret is new, run "rolebook record-secrets"',
    'Hendelsesloggen tilhører en installasjon med andre hemmeligheter. Sett ROLEBOOK_STREAM_PREFIX til et eget prefiks for å dele hendelseslageret. Kjør "rolebook record-secrets" hvis det er samme installasjon og en hemmelighet er ny',
    'Händelseloggen tillhör en installation med andra hemligheter. Sätt ROLEBOOK_STREAM_PREFIX till ett eget prefix för att dela händelselagret. Kör "rolebook record-secrets" om det är samma installation och en hemlighet är ny',
  ]),
  idempotencyKeyExpired: message(900525, 422, [
    'This request was carried out under the same Idempotency-Key over 24 hours ago, and was not carried out again. To do it anew, use a new key',
    'Denne forespørselen ble utført med samme Idempotency-Key for over 24 timer siden, og ble ikke utført igjen. Bruk en ny nøkkel for å utføre den på nytt',
    'Den här begäran utfördes med samma Idempotency-Key för över 24 timmar sedan, och utfördes inte igen. Använd en ny nyckel för att utföra den på nytt',
  ]),
};
