import { Refusal } from '#catalog';
import { WireError, type WireErrorCode } from '../wire-error.js';
import { fieldsOf, mayBeNull, type Dto, type FieldOptions } from './field.js';
import { entriesOf, itemsOf } from './tree.js';

const MAX_FAULTS = 50;

/** Stands for a value of the wrong shape: it is of no type, and nothing looks inside it. */
const MISSHAPEN = Number.NaN;

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const TYPES = {
  text: { fits: (value) => typeof value === 'string', fault: 'notText' },
  uuid: { fits: (value) => typeof value === 'string' && UUID.test(value), fault: 'notUuid' },
  integer: { fits: Number.isInteger, fault: 'notInteger' },
  boolean: { fits: (value) => typeof value === 'boolean', fault: 'notBoolean' },
  group: { fits: (value) => typeof value === 'object' && value !== null, fault: 'notGroup' },
} satisfies Record<string, { fits: (value: unknown) => boolean; fault: WireErrorCode }>;

interface Reading {
  faults: WireError[];
  /** Elsewhere an empty text stands for no value, since XML and forms have nothing else for that. */
  refusesEmpty(field: FieldOptions): boolean;
}

/** Reads a parsed body, or a form's values, into a checked DTO. Further faults are the first one's causes. */
export function bind<Instance extends object>(
  dto: Dto<Instance>,
  entries: [string, unknown][],
  refusesEmpty: Reading['refusesEmpty'] = () => false,
): Instance {
  const faults: WireError[] = [];
  const instance = instanceOf(dto, entries, '', { faults, refusesEmpty }) as Instance;
  collectFaults(instance, '', faults);

  const [first, ...others] = faults;
  if (first) throw new WireError(first.code, first.parameters, others);
  return instance;
}

/** The entries under their declared names and in the declared order, whatever their letter case. */
function instanceOf(dto: Dto, entries: [string, unknown][], path: string, reading: Reading): object {
  const { faults } = reading;
  const fields = fieldsOf(dto);
  const names = [...fields.keys()];
  const given = new Map<string, unknown>();

  for (const [key, value] of entries) {
    if (faults.length === MAX_FAULTS) break;
    const matches = (name: string): boolean => name.toLowerCase() === key.toLowerCase();
    const name = fields.has(key) ? key : names.find(matches);
    if (name === undefined) {
      if (!dto.readOnly?.some(matches))
        faults.push(new WireError('unknownField', [path + key, names.join(', ') || '–']));
    } else if (given.has(name)) {
      faults.push(new WireError('parameterRepeated', [path + name]));
    } else {
      given.set(name, shaped(fields.get(name)!, value, path + name, reading));
    }
  }
  const instance = new dto() as Record<string, unknown>;
  for (const name of names) if (given.has(name)) instance[name] = given.get(name);
  return instance;
}

function shaped(field: FieldOptions, value: unknown, path: string, reading: Reading): unknown {
  const isBlank = typeof value === 'string' && value.trim() === '';
  if (value === null) return null;
  if (isBlank && reading.refusesEmpty(field)) reading.faults.push(new WireError('valueEmpty', [path]));
  if (!field.isList) return isBlank && field.type !== 'text' && !field.may ? null : single(field, value, path, reading);

  const items = isBlank ? [] : itemsOf(value);
  return items?.map((item, index) => single(field, item, `${path}[${index}]`, reading)) ?? MISSHAPEN;
}

function single({ type }: FieldOptions, value: unknown, path: string, reading: Reading): unknown {
  if (typeof type === 'string') return typeof value === 'object' ? MISSHAPEN : coerced(type, value);
  const entries = entriesOf(value);
  return entries ? instanceOf(type, entries, `${path}.`, reading) : MISSHAPEN;
}

/** XML has only text, and many JSON clients quote their numbers. */
function coerced(type: FieldOptions['type'], value: unknown): unknown {
  if (typeof value !== 'string' || type === 'text') return value;

  const text = value.trim().toLowerCase();
  if (type === 'integer' && /^[-+]?\d{1,30}(\.00?)?$/.test(text)) return Number(text);
  if (type === 'boolean' && ['true', 'false', '1', '0'].includes(text)) return text === 'true' || text === '1';
  return text;
}

/** It stops at the limit, since a large body may have a fault in each of a million items. */
function collectFaults(group: object, path: string, faults: WireError[]): void {
  for (const [name, field] of fieldsOf(group.constructor)) {
    if (faults.length === MAX_FAULTS) return;
    const value = (group as Record<string, unknown>)[name];
    if (value === undefined ? field.may !== 'never be missing' : value === null && mayBeNull(field)) continue;

    const fault = ruleFault(field, value) ?? typeFault(field, value, path + name);
    if (fault) {
      faults.push(fault);
    } else if (typeof field.type !== 'string' && Array.isArray(value)) {
      value.forEach((item: object, index) => collectFaults(item, `${path}${name}[${index}].`, faults));
    } else if (typeof field.type !== 'string') {
      collectFaults(value as object, `${path}${name}.`, faults);
    }
  }
}

/** A value of the wrong type is not the rule's to judge. */
function ruleFault({ type, rule }: FieldOptions, value: unknown): WireError | undefined {
  const fits = type === 'text' ? typeof (value ?? '') === 'string' : Number.isInteger(value);
  try {
    if (fits) rule?.(value as never);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return new WireError(error.code, error.parameters);
    throw error;
  }
}

function typeFault({ type, isList }: FieldOptions, value: unknown, path: string): WireError | undefined {
  if (value === undefined) return new WireError('required', [path]);
  const values: unknown = isList ? value : [value];
  if (!Array.isArray(values)) return new WireError('notList', [path]);
  const { fits, fault } = TYPES[typeof type === 'string' ? type : 'group'];
  return values.every(fits) ? undefined : new WireError(fault, [path]);
}
