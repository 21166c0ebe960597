import { message } from '../error-message.js';

/** What is said when a request is sound, but would take more than the service can give it. */
export const COST_MESSAGES = {
  needsMoreMemory: message(900090, 400, [
    "This needs more than the service's {0} MiB of memory, so nothing was changed. Do it in smaller parts, or give the service more with NODE_OPTIONS=--max-old-space-size",
    'Dette krever mer enn tjenestens {0} MiB minne, så ingenting ble endret. Gjør det i mindre deler, eller gi tjenesten mer med NODE_OPTIONS=--max-old-space-size',
    'Detta kräver mer än tjänstens {0} MiB minne, så inget ändrades. Gör det i mindre delar, eller ge tjänsten mer med NODE_OPTIONS=--max-old-space-size',
  ]),
  searchTooSlow: message(900091, 400, [
    'This was stopped after {0} seconds. Ask for fewer evaluations at once, or narrow a list by Name or by id, with fewer wildcards and conditions',
    'Dette ble stoppet etter {0} sekunder. Be om færre evalueringer om gangen, eller avgrens en liste med Name eller id, med færre jokertegn og betingelser',
    'Detta stoppades efter {0} sekunder. Be om färre utvärderingar åt gången, eller avgränsa en lista med Name eller id, med färre jokertecken och villkor',
  ]),
  pageTooLarge: message(900092, 400, [
    'This is too much to show on one page. Ask for fewer items with $top, or for JSON with $format=json',
    'Dette er for mye å vise på én side. Be om færre elementer med $top, eller om JSON med $format=json',
    'Detta är för mycket att visa på en sida. Be om färre poster med $top, eller om JSON med $format=json',
  ]),
  busyWithLargeRequests: message(900093, 503, [
    'The service is busy with other large requests, and nothing was changed. Try again shortly',
    'Tjenesten er opptatt med andre store forespørsler, og ingenting ble endret. Prøv igjen om litt',
    'Tjänsten är upptagen med andra stora anrop, och inget ändrades. Försök igen om en stund',
  ]),
  beingRebuilt: message(900094, 503, [
    'The read model is being built from the log, and has {0} of {1} events. Try again shortly',
    'Lesemodellen bygges fra loggen, og har {0} av {1} hendelser. Prøv igjen om litt',
    'Läsmodellen byggs från loggen och har {0} av {1} händelser. Försök igen om en stund',
  ]),
  moreFaults: message(900095, 400, [
    'At least {0} more are not listed. Mend these, and try again',
    'Minst {0} til er ikke listet opp. Rett disse, og prøv igjen',
    'Minst {0} till är inte listade. Rätta dessa och försök igen',
  ]),
  takesTooLong: message(900096, 400, [
    'This was stopped after {0} minutes, and nothing was changed. Do it in smaller parts',
    'Dette ble stoppet etter {0} minutter, og ingenting ble endret. Gjør det i mindre deler',
    'Detta stoppades efter {0} minuter, och inget ändrades. Gör det i mindre delar',
  ]),
  repeatTooLarge: message(900097, 409, [
    'This change has already landed, up to position {0}, and its answer is too large to give again. Do not repeat it',
    'Denne endringen er allerede lagret, til og med posisjon {0}, og svaret er for stort til å gis på nytt. Ikke gjenta den',
    'Denna ändring har redan sparats, till och med position {0}, och svaret är för stort för att ges igen. Upprepa den inte',
  ]),
};
