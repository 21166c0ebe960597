import { WireError } from '../wire-error.js';
import { entriesOf } from './tree.js';

/** Where a body was sent. */
export interface Address {
  company: string;
  /** Those in the path, by name. */
  ids: Record<string, number>;
  isEdit: boolean;
}

type Entries = [name: string, value: unknown][];

/**
 * A body that was read may be sent back, but only to where it came from. Its id and its links are read-only, and to pass
 * over them would overwrite one object with another.
 */
export function assertSentBackHome(entries: Entries, readOnly: string[], wrapper: string, address: Address): void {
  const idField = `${wrapper}Id`;
  const isCreate = !address.isEdit && readOnly.includes(idField);
  for (const [name, value] of entries) {
    const isField = (field: string): boolean => field.toLowerCase() === name.toLowerCase();
    // A create overwrites nothing, so it may copy what was read anywhere. Only what it refers to must be of this company.
    if (isCreate && (typeof value !== 'object' || readOnly.some(isField))) continue;
    if (address.isEdit && isField(idField)) assertId(idField, value, address.ids[idField]!);
    else assertLinksWithin([[name, value]], address.company);
  }
}

function assertLinksWithin(entries: Entries, company: string): void {
  for (const [name, value] of entries) {
    if (/link$/i.test(name)) assertCompany(name, value, company);
    else assertLinksWithin(entriesOf(value) ?? [], company);
  }
}

function assertId(field: string, value: unknown, inPath: number): void {
  // Null, an empty element and a typed client's 0 all name nothing.
  const id = value === null || typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  if (id === 0 || id === inPath) return;
  if (!Number.isInteger(id)) throw new WireError('notInteger', [field]);
  throw new WireError('idOfAnother', [field, id, inPath]);
}

/** The same id is something else in another company. */
function assertCompany(field: string, link: unknown, company: string): void {
  const linked = typeof link === 'string' ? /[?&]\$db=([^&\s]+)/.exec(link)?.[1] : undefined;
  if (linked && linked.toUpperCase() !== company) throw new WireError('linkToOtherCompany', [field, linked, company]);
}
