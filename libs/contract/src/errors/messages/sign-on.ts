import { message } from '../error-message.js';

/** What is said about an issuer's tokens, and about signing in and out through the console. */
export const SIGN_ON_MESSAGES = {
  issuerUnknown: message(900230, 401, [
    'The token is from {0}, which no entry of the clients file has as its issuer',
    'Tokenet er fra {0}, som ingen oppføring i klientfilen har som utsteder',
    'Token kommer från {0}, som ingen post i klientfilen har som utfärdare',
  ]),
  audienceWrong: message(900231, 401, [
    'The token is for the audience {0}. Ask the issuer for one with the audience that the clients file names',
    'Tokenet er for mottakeren {0}. Be utstederen om et med mottakeren som står i klientfilen',
    'Token gäller mottagaren {0}. Be utfärdaren om en med mottagaren som står i klientfilen',
  ]),
  tokenExpired: message(900232, 401, [
    'The token has expired. Get a new one from {0}',
    'Tokenet er utløpt. Hent et nytt fra {0}',
    'Token har gått ut. Hämta en ny från {0}',
  ]),
  claimUnfit: message(900233, 401, [
    "The token's claim {0} is missing or not valid. Check what the issuer puts in its tokens",
    'Tokenets claim {0} mangler eller er ugyldig. Kontroller hva utstederen legger i tokenene sine',
    'Anspråket {0} i token saknas eller är ogiltigt. Kontrollera vad utfärdaren lägger i sina token',
  ]),
  noEntryMatches: message(900234, 403, [
    'No entry of the clients file matches the claims of {0}. Ask an administrator for access. The entries look at: {1}',
    'Ingen oppføring i klientfilen passer til opplysningene om {0}. Be en administrator om tilgang. Oppføringene ser på: {1}',
    'Ingen post i klientfilen stämmer med uppgifterna om {0}. Be en administratör om åtkomst. Posterna ser på: {1}',
  ]),
  groupsLeftOut: message(900235, 403, [
    'The issuer left the groups out of the token, as Entra does above 200. Have it send only the groups that are assigned to the application, or match on roles instead',
    'Utstederen utelot gruppene fra tokenet, slik Entra gjør over 200. La den sende bare gruppene som er tilordnet programmet, eller bruk roles i stedet',
    'Utfärdaren utelämnade grupperna ur token, som Entra gör över 200. Låt den skicka bara de grupper som är tilldelade programmet, eller använd roles i stället',
  ]),
  twoMachinesMatch: message(900236, 403, [
    'The token matches the entries {0} and {1}, which have different userIds. Narrow their claims in the clients file',
    'Tokenet passer til oppføringene {0} og {1}, som har ulik userId. Snevre inn deres claims i klientfilen',
    'Token stämmer med posterna {0} och {1}, som har olika userId. Begränsa deras claims i klientfilen',
  ]),
  personIdTaken: message(900237, 409, [
    "Your author id {0} is already someone else's in {1}. Ask an administrator for an entry in the clients file that matches your subject, {2}, and has a userId of its own",
    'Forfatter-id-en din, {0}, tilhører allerede en annen i {1}. Be en administrator om en oppføring i klientfilen som passer til ditt subject, {2}, og har sin egen userId',
    'Ditt författar-id {0} tillhör redan någon annan i {1}. Be en administratör om en post i klientfilen som stämmer med ditt subject, {2}, och har ett eget userId',
  ]),
  issuerUnavailable: message(900238, 503, [
    'The issuer {0} cannot be used now: {1}. Try again shortly',
    'Utstederen {0} kan ikke brukes nå: {1}. Prøv igjen om litt',
    'Utfärdaren {0} kan inte användas nu: {1}. Försök igen om en stund',
  ]),
  signOnAnswerUnasked: message(900239, 400, [
    'This answer from the issuer was already used, came too late, or is for another browser. Sign in again',
    'Dette svaret fra utstederen er allerede brukt, kom for sent eller gjelder en annen nettleser. Logg inn på nytt',
    'Detta svar från utfärdaren är redan använt, kom för sent eller gäller en annan webbläsare. Logga in igen',
  ]),
  signOnFailed: message(900240, 400, [
    'Signing in at the issuer failed: {0}. Try again, or tell an administrator',
    'Innloggingen hos utstederen mislyktes: {0}. Prøv igjen, eller si fra til en administrator',
    'Inloggningen hos utfärdaren misslyckades: {0}. Försök igen eller meddela en administratör',
  ]),
  signOnWithdrawn: message(900241, 401, [
    'The issuer has ended your sign-in, or no longer gives you access. Sign in again',
    'Utstederen har avsluttet innloggingen din, eller gir deg ikke lenger tilgang. Logg inn på nytt',
    'Utfärdaren har avslutat din inloggning eller ger dig inte längre åtkomst. Logga in igen',
  ]),
  signOutUnrecorded: message(900242, 503, [
    'This browser is signed out, but the event log did not record it, so a copy of its cookie would still work. Tell an administrator: {0}',
    'Denne nettleseren er logget ut, men hendelsesloggen registrerte det ikke, så en kopi av informasjonskapselen vil fortsatt virke. Si fra til en administrator: {0}',
    'Den här webbläsaren är utloggad, men händelseloggen registrerade det inte, så en kopia av dess kaka skulle fortfarande fungera. Meddela en administratör: {0}',
  ]),
  subjectUncertain: message(900503, 403, [
    'You cannot approve, since the tokens of {0} may give one person two subjects. Ask an administrator to set subjectClaim in its entries of the clients file: "sub" if that is the same in all of your tokens, ["uid","sub"] for Okta, "oid" for Entra',
    'Du kan ikke godkjenne, siden tokenene fra {0} kan gi én person to subject. Be en administrator sette subjectClaim i utstederens oppføringer i klientfilen: "sub" hvis det er likt i alle tokenene dine, ["uid","sub"] for Okta, "oid" for Entra',
    'Du kan inte godkänna, eftersom token från {0} kan ge en person två subject. Be en administratör ange subjectClaim i utfärdarens poster i klientfilen: "sub" om det är lika i alla dina token, ["uid","sub"] för Okta, "oid" för Entra',
  ]),
  signOnUnconfirmed: message(900504, 401, [
    'The issuer must confirm your access anew. Sign in again',
    'Utstederen må bekrefte tilgangen din på nytt. Logg inn på nytt',
    'Utfärdaren måste bekräfta din åtkomst på nytt. Logga in igen',
  ]),
};
