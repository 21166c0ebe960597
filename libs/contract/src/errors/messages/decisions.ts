import { message } from '../error-message.js';

/** What is said when an access check or a search gets no decision. */
export const DECISION_MESSAGES = {
  notJsonObject: message(900056, 400, [
    'The body must be a JSON object, sent with Content-Type: application/json',
    'Innholdet må være et JSON-objekt, sendt med Content-Type: application/json',
    'Innehållet måste vara ett JSON-objekt, skickat med Content-Type: application/json',
  ]),
  tooManyEvaluations: message(900057, 400, [
    'One request can hold at most {0} evaluations. Send them in parts',
    'Én forespørsel kan ha høyst {0} evalueringer. Send dem i deler',
    'En begäran kan ha högst {0} utvärderingar. Skicka dem i delar',
  ]),
  pageToken: message(900058, 400, [
    'page.token is not of this search. Repeat the request that gave it, or leave the token out to start again',
    'page.token hører ikke til dette søket. Gjenta forespørselen som ga det, eller utelat det for å begynne på nytt',
    'page.token hör inte till den här sökningen. Upprepa begäran som gav den, eller utelämna den för att börja om',
  ]),

  tooStale: message(900070, 503, [
    'This instance has not seen the event log for {0} s, and will not decide on what may be old. Ask another instance, or try again shortly',
    'Denne instansen har ikke sett hendelsesloggen på {0} s, og avgjør ikke noe på data som kan være gamle. Spør en annen instans, eller prøv igjen om litt',
    'Den här instansen har inte sett händelseloggen på {0} s och avgör inget på data som kan vara gamla. Fråga en annan instans, eller försök igen om en stund',
  ]),
};
