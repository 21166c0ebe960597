import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { WireError, type WireErrorCode } from '../wire-error.js';
import { fieldsOf, ruleFault, type Dto, type FieldOptions } from './field.js';
import { entriesOf, itemsOf } from './tree.js';

const MAX_FAULTS = 50;

/** Stands for a value of the wrong shape: every validator refuses it, and nothing looks inside it. */
const MISSHAPEN = Number.NaN;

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
  const instance = plainToInstance(dto, declaredFields(dto, entries, '', { faults, refusesEmpty }));
  collectFaults(instance, '', faults);

  const [first, ...others] = faults;
  if (first) throw new WireError(first.code, first.parameters, others);
  return instance;
}

/** The entries under their declared names and in the declared order, whatever their letter case. */
function declaredFields(dto: Dto, entries: [string, unknown][], path: string, reading: Reading): object {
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
  return Object.fromEntries(names.filter((name) => given.has(name)).map((name) => [name, given.get(name)]));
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
  if (typeof type === 'string') return typeof value === 'object' ? MISSHAPEN : value;
  const entries = entriesOf(value);
  return entries ? declaredFields(type, entries, `${path}.`, reading) : MISSHAPEN;
}

/** Group by group, so that it can stop: the validator's own descent would first list every fault of every item. */
function collectFaults(group: object, path: string, faults: WireError[]): void {
  const errors = validateSync(group);
  for (const [name, field] of fieldsOf(group.constructor)) {
    if (faults.length === MAX_FAULTS) return;
    const value = (group as Record<string, unknown>)[name];
    const constraints = errors.find(({ property }) => property === name)?.constraints;
    if (constraints) {
      faults.push(faultOf(field, value, constraints, path + name));
    } else if (typeof field.type !== 'string' && Array.isArray(value)) {
      for (let index = 0; index < value.length && faults.length < MAX_FAULTS; index++) {
        collectFaults(value[index] as object, `${path}${name}[${index}].`, faults);
      }
    } else if (typeof field.type !== 'string' && value) {
      collectFaults(value, `${path}${name}.`, faults);
    }
  }
}

function faultOf(field: FieldOptions, value: unknown, constraints: Record<string, string>, path: string): WireError {
  if ('rule' in constraints) {
    const { code, parameters } = ruleFault(field, value)!;
    return new WireError(code, parameters);
  }
  return new WireError(value === undefined ? 'required' : (Object.values(constraints)[0] as WireErrorCode), [path]);
}
