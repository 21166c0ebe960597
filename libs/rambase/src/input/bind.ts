import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError } from 'class-validator';
import { WireError, type WireErrorCode } from '../wire-error.js';
import { fieldsOf, ruleFault, type Dto, type FieldOptions } from './field.js';
import { entriesOf, itemsOf } from './tree.js';

const MAX_FAULTS = 50;

/** Stands for a value of the wrong shape: every validator refuses it, and nothing looks inside it. */
const MISSHAPEN = Number.NaN;

/** Reads a parsed body, or a form's values, into a checked DTO. Further faults are the first one's causes. */
export function bind<Instance extends object>(dto: Dto<Instance>, entries: [string, unknown][]): Instance {
  const faults: WireError[] = [];
  const instance = plainToInstance(dto, declaredFields(dto, entries, '', faults));
  collectFaults(validateSync(instance), '', faults);

  const [first, ...others] = faults;
  if (first) throw new WireError(first.code, first.parameters, others);
  return instance;
}

/** The entries under their declared names and in the declared order, whatever their letter case. */
function declaredFields(dto: Dto, entries: [string, unknown][], path: string, faults: WireError[]): object {
  const fields = fieldsOf(dto);
  const names = [...fields.keys()];
  const given = new Map<string, unknown>();

  for (const [key, value] of entries) {
    const matches = (name: string): boolean => name.toLowerCase() === key.toLowerCase();
    const name = fields.has(key) ? key : names.find(matches);
    if (name === undefined) {
      if (!dto.readOnly?.some(matches)) note(faults, 'unknownField', [path + key, names.join(', ')]);
    } else if (given.has(name)) {
      note(faults, 'parameterRepeated', [path + name]);
    } else {
      given.set(name, shaped(fields.get(name)!, value, path + name, faults));
    }
  }
  return Object.fromEntries(names.filter((name) => given.has(name)).map((name) => [name, given.get(name)]));
}

function shaped(field: FieldOptions, value: unknown, path: string, faults: WireError[]): unknown {
  const isBlank = typeof value === 'string' && value.trim() === '';
  if (value === null) return null;
  if (!field.isList) return isBlank && field.type !== 'text' && !field.may ? null : single(field, value, path, faults);

  const items = isBlank ? [] : itemsOf(value);
  return items?.map((item, index) => single(field, item, `${path}[${index}]`, faults)) ?? MISSHAPEN;
}

function single({ type }: FieldOptions, value: unknown, path: string, faults: WireError[]): unknown {
  if (typeof type === 'string') return typeof value === 'object' ? MISSHAPEN : value;
  const entries = entriesOf(value);
  return entries ? declaredFields(type, entries, `${path}.`, faults) : MISSHAPEN;
}

function collectFaults(errors: ValidationError[], parent: string, faults: WireError[]): void {
  for (const { target, property, value, constraints, children = [] } of errors) {
    const path = /^\d+$/.test(property) ? `${parent}[${property}]` : parent ? `${parent}.${property}` : property;
    if (!constraints) {
      collectFaults(children, path, faults);
    } else if ('rule' in constraints) {
      const { code, parameters } = ruleFault(fieldsOf(target!.constructor).get(property)!, value)!;
      note(faults, code, parameters);
    } else {
      note(faults, value === undefined ? 'required' : (Object.values(constraints)[0] as WireErrorCode), [path]);
    }
  }
}

function note(faults: WireError[], code: WireError['code'], parameters: WireError['parameters']): void {
  if (faults.length < MAX_FAULTS) faults.push(new WireError(code, parameters));
}
