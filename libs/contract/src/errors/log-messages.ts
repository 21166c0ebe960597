import { message } from './error-message.js';

export type LogErrorCode = keyof typeof LOG_MESSAGES;

export const LOG_MESSAGES = {
  logUnavailable: message(
    900200,
    503,
    'The event log is unavailable. Nothing was written',
    'Hendelsesloggen er utilgjengelig. Ingenting ble skrevet',
    'Händelseloggen är inte tillgänglig. Inget skrevs',
  ),
  outcomeUnknown: message(
    900201,
    503,
    'The event log did not answer, so the outcome of this write is unknown. Repeat it with the same Idempotency-Key, or read to find out',
    'Hendelsesloggen svarte ikke, så utfallet av skrivingen er ukjent. Gjenta den med samme Idempotency-Key, eller les for å finne det ut',
    'Händelseloggen svarade inte, så skrivningens utfall är okänt. Upprepa den med samma Idempotency-Key, eller läs för att ta reda på det',
  ),
  diskFull: message(
    900202,
    503,
    'The disk is full. Nothing was written',
    'Disken er full. Ingenting ble skrevet',
    'Disken är full. Inget skrevs',
  ),
  storeLocked: message(
    900203,
    503,
    'Another process keeps the data folder locked. Nothing was written',
    'En annen prosess holder datamappen låst. Ingenting ble skrevet',
    'En annan process håller datamappen låst. Inget skrevs',
  ),
  newerFormat: message(
    900204,
    503,
    'The format of {0} is version {1}, and this Rolebook reads up to version {2}. Upgrade Rolebook',
    'Formatet til {0} er versjon {1}, og denne Rolebook leser opptil versjon {2}. Oppgrader Rolebook',
    'Formatet för {0} är version {1}, och denna Rolebook läser upp till version {2}. Uppgradera Rolebook',
  ),
  copyUnfinished: message(
    900205,
    503,
    'The event log is an unfinished copy. Run copy-log to its end',
    'Hendelsesloggen er en uferdig kopi. Kjør copy-log til den er ferdig',
    'Händelseloggen är en ofullständig kopia. Kör copy-log till slutet',
  ),
  tooManyWaiting: message(
    900206,
    503,
    'The limit of {0} waiting writes is reached. Nothing was written',
    'Grensen på {0} ventende skrivinger er nådd. Ingenting ble skrevet',
    'Gränsen på {0} väntande skrivningar är nådd. Inget skrevs',
  ),
  waitedTooLong: message(
    900207,
    503,
    'The write could not land within the limit of {0} s. Nothing was written',
    'Skrivingen ble ikke lagret innen grensen på {0} s. Ingenting ble skrevet',
    'Skrivningen sparades inte inom gränsen på {0} s. Inget skrevs',
  ),
  eventTooLarge: message(
    900208,
    400,
    'An event would be larger than the limit of {0} bytes',
    'En hendelse ville blitt større enn grensen på {0} byte',
    'En händelse skulle bli större än gränsen på {0} byte',
  ),
  changeTooLarge: message(
    900209,
    400,
    'The change is larger than the limit of {0} bytes that the event store takes in one append',
    'Endringen er større enn grensen på {0} byte som hendelseslageret tar imot på én gang',
    'Ändringen är större än gränsen på {0} byte som händelselagret tar emot på en gång',
  ),
  idempotencyKeyReused: message(
    900210,
    422,
    'This Idempotency-Key was already used for another request',
    'Denne Idempotency-Key er allerede brukt til en annen forespørsel',
    'Denna Idempotency-Key har redan använts för en annan begäran',
  ),
  positionNotReached: message(
    900211,
    503,
    'This instance has not yet caught up with the event log',
    'Denne instansen er ennå ikke à jour med hendelsesloggen',
    'Den här instansen har ännu inte kommit ikapp händelseloggen',
  ),
  positionBeyondLog: message(
    900212,
    503,
    "Position {0} is beyond this company's last event, {1}",
    'Posisjon {0} ligger etter firmaets siste hendelse, {1}',
    'Position {0} ligger efter företagets senaste händelse, {1}',
  ),
};
