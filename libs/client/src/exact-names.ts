/** A `$filter` in which every character of the text stands for itself. */
export const filterFor = (field: string, text: string): string =>
  `${field} eq '${text.replace(/[*?,\\]/g, '\\$&').replaceAll("'", "''")}'`;

/** Stricter than a filter, which also takes "strasse" for "straße". Those can be two people wherever they log in. */
export const isSameName = (stored: string, given: string): boolean =>
  stored.toLowerCase() === given.normalize('NFC').toLowerCase();
