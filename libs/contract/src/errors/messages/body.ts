import { message } from '../error-message.js';

/** What is said of a body that cannot be read, or has a field of the wrong type. */
export const BODY_MESSAGES = {
  bodyTooLarge: message(900040, 413, [
    'The body is larger than the limit of {0} MiB ({1} bytes)',
    'Innholdet er større enn grensen på {0} MiB ({1} byte)',
    'Innehållet är större än gränsen på {0} MiB ({1} byte)',
  ]),
  bodyCompressed: message(900041, 415, [
    'Content-Encoding {0} is not supported. Send the body uncompressed',
    'Content-Encoding {0} støttes ikke. Send innholdet ukomprimert',
    'Content-Encoding {0} stöds inte. Skicka innehållet okomprimerat',
  ]),
  undecodable: {
    ...message(900042, 400, [
      'The body is not valid {0}. Save it as UTF-8, or declare its charset in Content-Type',
      'Innholdet er ikke gyldig {0}. Lagre det som UTF-8, eller oppgi tegnsettet i Content-Type',
      'Innehållet är inte giltig {0}. Spara det som UTF-8, eller ange teckenkodningen i Content-Type',
    ]),
    outsideHttp: 'It is not valid {0}. Save it as UTF-8',
  },
  unknownCharset: message(900043, 400, [
    'The encoding {0} is not known. Save it as UTF-8, or name an encoding such as windows-1252',
    'Tegnsettet {0} er ukjent. Lagre som UTF-8, eller oppgi et tegnsett som windows-1252',
    'Teckenkodningen {0} är okänd. Spara som UTF-8, eller ange en teckenkodning som windows-1252',
  ]),
  bodyShape: message(900044, 400, [
    'The body must be JSON such as {"{0}":{…}} or XML such as <{1}>',
    'Innholdet må være JSON som {"{0}":{…}} eller XML som <{1}>',
    'Innehållet måste vara JSON som {"{0}":{…}} eller XML som <{1}>',
  ]),
  bodySyntax: {
    ...message(900045, 400, [
      'The body is not valid {0}: {1}',
      'Innholdet er ikke gyldig {0}: {1}',
      'Innehållet är inte giltig {0}: {1}',
    ]),
    outsideHttp: 'It is not valid {0}: {1}',
  },
  dtd: message(900046, 400, [
    'A DTD (DOCTYPE) is not allowed',
    'En DTD (DOCTYPE) er ikke tillatt',
    'En DTD (DOCTYPE) är inte tillåten',
  ]),
  tooDeep: message(900047, 400, [
    'The nesting is deeper than the limit of {0}',
    'Nøstingen er dypere enn grensen på {0}',
    'Nästlingen är djupare än gränsen på {0}',
  ]),
  unknownField: message(900048, 400, [
    'Unknown field {0}. The fields are: {1}',
    'Ukjent felt {0}. Feltene er: {1}',
    'Okänt fält {0}. Fälten är: {1}',
  ]),
  notText: message(900049, 400, ['{0} must be text', '{0} må være tekst', '{0} måste vara text']),
  notInteger: message(900050, 400, [
    '{0} must be a whole number',
    '{0} må være et heltall',
    '{0} måste vara ett heltal',
  ]),
  notBoolean: message(900051, 400, [
    '{0} must be true or false',
    '{0} må være true eller false',
    '{0} måste vara true eller false',
  ]),
  notGroup: message(900052, 400, [
    '{0} must be a group of fields',
    '{0} må være en gruppe felt',
    '{0} måste vara en grupp fält',
  ]),
  notList: message(900053, 400, ['{0} must be a list', '{0} må være en liste', '{0} måste vara en lista']),
  notUuid: message(900054, 400, ['{0} must be a UUID', '{0} må være en UUID', '{0} måste vara ett UUID']),
  xmlAttribute: message(900055, 400, [
    'Unknown attribute {0}. Send each field as an element',
    'Ukjent attributt {0}. Send hvert felt som et element',
    'Okänt attribut {0}. Skicka varje fält som ett element',
  ]),
};
