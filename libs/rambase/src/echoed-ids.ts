import { entriesOf } from './input/tree.js';
import { WireError } from './wire-error.js';

/** Where a body was sent. */
export interface Address {
  company: string;
  /** Those in the path, by name. */
  ids: Record<string, number>;
  isEdit: boolean;
}

/**
 * A body that was read may be sent back, but only to where it came from. Its id and its links are read-only, and to pass
 * over them would overwrite one object with another. `idField` is absent where the id is an ordinary field.
 */
export function assertSentBackHome(entries: [string, unknown][], idField: string | undefined, address: Address): void {
  for (const [name, value] of entries) {
    if (name.toLowerCase() === idField?.toLowerCase()) assertId(idField, value, address.ids[idField]!);
    else if (/link$/i.test(name)) assertCompany(name, value, address.company);
    else assertSentBackHome(entriesOf(value) ?? [], undefined, address);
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
