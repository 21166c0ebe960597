import { message } from '../error-message.js';

export const FEED_MESSAGES = {
  cursorGone: message(900530, 410, [
    'The event log does not have the event {0} that you read last: it was restored, or is another log. Discard what you have built from its events, and read again from the first',
    'Hendelsesloggen har ikke hendelsen {0} som du leste sist: den er gjenopprettet, eller er en annen logg. Forkast det du har bygd av hendelsene, og les på nytt fra den første',
    'Händelseloggen har inte händelsen {0} som du läste senast: den har återställts, eller är en annan logg. Kasta det du har byggt av händelserna, och läs om från den första',
  ]),
  eventAboutPeople: message(900531, 403, [
    'Event {1} is about a user or an assignment, which needs the permission {0}. To leave such events out, add $filter={2}',
    'Hendelse {1} gjelder en bruker eller en tildeling, og det krever tillatelsen {0}. Legg til $filter={2} for å utelate slike hendelser',
    'Händelse {1} gäller en användare eller en tilldelning, vilket kräver behörigheten {0}. Lägg till $filter={2} för att utelämna sådana händelser',
  ]),
  notForLiveFeed: message(900533, 400, [
    'A live stream does not take {0}. Leave it out, or ask for a page without Accept: text/event-stream',
    'En direktestrøm tar ikke {0}. Utelat den, eller be om en side uten Accept: text/event-stream',
    'En direktström tar inte {0}. Utelämna den, eller be om en sida utan Accept: text/event-stream',
  ]),
  cursorMalformed: message(900534, 400, [
    '{0} is "{1}". It must be the Rolebook-Cursor of a page or the id of a live message, unchanged',
    '{0} er "{1}". Den må være Rolebook-Cursor fra en side eller id-en til en direktemelding, uendret',
    '{0} är "{1}". Den måste vara Rolebook-Cursor från en sida eller id för ett direktmeddelande, oförändrat',
  ]),
  cursorAmbiguous: message(900535, 400, [
    'Give either cursor, or after with or without logid',
    'Oppgi enten cursor, eller after med eller uten logid',
    'Ange antingen cursor, eller after med eller utan logid',
  ]),
};
