import type { JSX } from 'preact';
import { UserLevel } from '#catalog';
import type { Domain } from '#contract';
import { useVisit } from '../visit.js';
import { levelName } from './wording.js';

interface FieldProps {
  name: string;
  label: string;
  /** What is stored. What was typed goes before it. */
  value?: string | number | null;
  hint?: string;
}

export type Option = [value: string | number, label: string];

interface ControlAttributes {
  id: string;
  name: string;
  autofocus: boolean;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

type Control = (attributes: ControlAttributes, value: string) => JSX.Element;

function Field({
  name,
  label,
  value,
  hint,
  control,
  options,
}: FieldProps & { control: Control; options?: Option[] }): JSX.Element {
  const { form } = useVisit();
  const faults = form.faults(name);
  const isRefused = faults.length > 0;
  const theirs = form.overtaken.get(name);
  const theirsInWords = options?.find(([option]) => `${option}` === theirs)?.[1] ?? theirs;
  const notes = `${name}-notes`;
  const attributes = { id: name, name, autofocus: isRefused, 'aria-invalid': isRefused, 'aria-describedby': notes };
  return (
    <div class="field">
      <label for={name}>{label}</label>
      {control(attributes, form.text(name) ?? `${value ?? ''}`)}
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

export function TextField({
  type = 'text',
  suggestions,
  ...props
}: FieldProps & { type?: 'text' | 'date'; suggestions?: string[] }): JSX.Element {
  const list = suggestions && `${props.name}-list`;
  const control: Control = (attributes, value) => (
    <>
      <input {...attributes} type={type} value={value} list={list} autocomplete="off" />
      {list && <Suggestions id={list} values={suggestions} />}
    </>
  );
  return <Field {...props} control={control} />;
}

export function Suggestions({ id, values }: { id: string; values: string[] }): JSX.Element {
  return (
    <datalist id={id}>
      {values.map((value) => (
        <option value={value} />
      ))}
    </datalist>
  );
}

export function Options({ options, chosen }: { options: Option[]; chosen: string }): JSX.Element {
  return (
    <>
      {options.map(([value, label]) => (
        <option value={value} selected={`${value}` === chosen}>
          {label}
        </option>
      ))}
    </>
  );
}

/** HTML drops a textarea's first line break, so it is given one to drop. */
export function TextArea({ rows = 3, ...props }: FieldProps & { rows?: number }): JSX.Element {
  return (
    <Field
      {...props}
      control={(attributes, value) => <textarea {...attributes} rows={rows}>{`\n${value}`}</textarea>}
    />
  );
}

export function SelectField({ options, ...props }: FieldProps & { options: Option[] }): JSX.Element {
  const control: Control = (attributes, chosen) => (
    <select {...attributes}>
      <Options options={options} chosen={chosen} />
    </select>
  );
  return <Field {...props} options={options} control={control} />;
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
  return <SelectField name={name} label="User level" value={current} options={options} hint={hint} />;
}

export function NameAndDescription({ stored }: { stored?: { name: string; description: string | null } }): JSX.Element {
  return (
    <>
      <TextField name="name" label="Name" value={stored?.name} />
      <TextArea name="description" label="Description" value={stored?.description} hint="Optional." />
    </>
  );
}
