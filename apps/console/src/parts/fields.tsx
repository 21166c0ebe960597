import type { JSX } from 'preact';
import { UserLevel } from '#catalog';
import type { Domain } from '#contract';
import { useVisit } from '../http/index.js';
import { levelName } from './wording.js';

export type Option = [value: string | number, label: string];

/** With `options` it is a select, with `rows` a text area, and otherwise an input. */
interface ControlProps {
  name: string;
  type?: 'text' | 'date' | 'time';
  suggestions?: string[];
  options?: Option[];
  rows?: number;
}

function Control(props: ControlProps & { id: string; value: string }): JSX.Element {
  const { type = 'text', suggestions, options, rows, value, ...attributes } = props;
  if (options) {
    return (
      <select {...attributes}>
        {options.map(([option, label]) => (
          <option value={option} selected={`${option}` === value}>
            {label}
          </option>
        ))}
      </select>
    );
  }
  // HTML drops a textarea's first line break, so it is given one to drop.
  if (rows) return <textarea {...attributes} rows={rows}>{`\n${value}`}</textarea>;

  const list = suggestions && `${attributes.id}-list`;
  const suggested = suggestions?.map((suggestion) => <option value={suggestion} />);
  return (
    <>
      <input {...attributes} type={type} value={value} list={list} autocomplete="off" />
      {list && <datalist id={list}>{suggested}</datalist>}
    </>
  );
}

interface FieldProps extends ControlProps {
  label: string;
  /** What is stored. What was typed goes before it. */
  value?: string | number | null;
  hint?: string;
}

/** A field of a `Form`, with the faults that it was refused for. */
export function Field({ label, value, hint, ...control }: FieldProps): JSX.Element {
  const { form } = useVisit();
  const { name, options } = control;
  const faults = form.faults(name);
  const theirs = form.overtaken.get(name);
  const theirsInWords = options?.find(([option]) => `${option}` === theirs)?.[1] ?? theirs;
  const [notes, isRefused] = [`${name}-notes`, faults.length > 0];
  const state = { autofocus: isRefused, 'aria-invalid': isRefused, 'aria-describedby': notes };

  return (
    <div class="field">
      <label for={name}>{label}</label>
      <Control id={name} {...control} {...state} value={form.text(name) ?? `${value ?? ''}`} />
      <div id={notes}>
        {faults.map(({ message }) => (
          <p class="fault">{message}</p>
        ))}
        {theirs !== undefined && <p class="fault">Someone else has just saved: {theirsInWords || 'nothing'}</p>}
        {hint && <small>{hint}</small>}
      </div>
    </div>
  );
}

/** A field of `Filters`. Its value is the parameter of that name, unless one is given. */
export function QueryField({
  label,
  value,
  ...control
}: ControlProps & { label: string; value?: string }): JSX.Element {
  const id = `query-${control.name}`;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <Control id={id} {...control} value={value ?? useVisit().parameter(control.name) ?? ''} />
    </div>
  );
}

interface LevelFieldProps {
  name?: string;
  levels: Domain;
  stored?: number;
  hint: string;
}

export function LevelField({ name = 'requiredUserLevel', levels, stored, hint }: LevelFieldProps): JSX.Element {
  const current = stored ?? UserLevel.User;
  // The API takes levels between the named ones too, and saving a form must not round such a level.
  const numbers = new Set([...levels.map(([level]) => Number(level)), current]);
  const options = [...numbers].sort((a, b) => a - b).map((level): Option => [level, levelName(level)]);
  return <Field name={name} label="User level" value={current} options={options} hint={hint} />;
}

export function NameAndDescription({ stored }: { stored?: { name: string; description: string | null } }): JSX.Element {
  return (
    <>
      <Field name="name" label="Name" value={stored?.name} />
      <Field name="description" label="Description" rows={3} value={stored?.description} hint="Optional." />
    </>
  );
}
