import type { IsMeant } from '../losses.js';
import type { Turn } from '../transcript.js';

// Every way in which today's answers are meant to differ from version 1's, and why.

const NEW_EVENT_TYPES = '(?:Duty|Module)(?:Committed|Deployed|Imported)';

/** A consumer ignores the types of event that it does not know. */
export function withoutNewEvents(turns: Turn[]): Turn[] {
  const isNew = (item) => item?.specversion && new RegExp(`^${NEW_EVENT_TYPES}$`).test(item.type);
  const inXml = new RegExp(`<Event>(?:(?!</Event>).)*?<Type>${NEW_EVENT_TYPES}</Type>.*?</Event>`, 'gs');
  return JSON.parse(JSON.stringify(turns), (_, value) => {
    if (Array.isArray(value)) return value.filter((item) => !isNew(item));
    return typeof value === 'string' ? value.replace(inXml, '') : value;
  });
}

/** Those events take places in the log too. */
const isLaterPosition: IsMeant = (path, then, now) =>
  /[./-](position|positions\.[\w-]+|sequence|changeend|copied|head)$/i.test(path) && Number(now) > Number(then);

/** A refusal has gained its next step, or a list of fields a new one. */
const isLongerMessage: IsMeant = (path, then, now) =>
  /(message|parameters\.\d\.value|Parameter\/Value)$/i.test(path) &&
  [`${then}. `, `${then}, dutyIds`, `${then}, DutyId`].some((start) => `${now}`.startsWith(start));

/** 900142, 900144, 900146 and 900148 described rules that have changed. Their ids and parameters stand. */
const isReworded: IsMeant = (path, then) =>
  /message$/i.test(path) &&
  (/\/error-messages\/90014[2468]\?/.test(path) ||
    /differs from both its last import|is older than the last one from its source/.test(`${then}`));

/** The command line exports the newest format, unless it is given --format-version 1. */
const isNewerExport: IsMeant = (path, then, now) =>
  /rolebook export .*\.formatVersion$/.test(path) && then === 1 && now === 2;

/** A page key with a filter or an order names its alphabet, and holds a text's place in it instead of the text. */
const namesItsAlphabet: IsMeant = (path, then, now) => {
  const opened = (text: unknown) =>
    `${text}`
      .replace(/eyJ[\w-]+/, (key) => Buffer.from(key, 'base64url').toString())
      .replace(/("after":\[)"[^"]*"/, '$1');
  return /(page|pagekey|asked)$/i.test(path) && opened(now).replace(',"alphabet":"eng"', '') === opened(then);
};

/** A challenge has the parameters that RFC 6750 asks for, and Allow names HEAD, which always worked. */
const isFullerHeader: IsMeant = (path, then, now) =>
  (path.endsWith('.www-authenticate') && `${now}`.startsWith(`${then} realm="rolebook"`)) ||
  (path.endsWith('.allow') && now === `${then}`.replace('GET', 'GET, HEAD'));

export const isMeantInConversation: IsMeant = (...difference) =>
  [isLaterPosition, isLongerMessage, isReworded, isNewerExport, namesItsAlphabet, isFullerHeader].some((isMeant) =>
    isMeant(...difference),
  );

/** Version 1 showed today's name of a duty or a module in the differences of the past. These two were renamed. */
export const isNameOfItsTime: IsMeant = (path, then, now) =>
  /DEV: .*\.(from|to)Names\.\d$/.test(path) && now === { Finance: 'Economy', 'Place orders': 'Order' }[`${then}`];
