import type { JSX } from 'preact';
import { api } from '#api';
import { COLUMNS } from '#catalog';
import { SelectField, TextField, type Option } from '../parts/fields.js';
import { Form } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { carrying, uploadIn } from './upload.js';

const DATE_ORDERS: Option[] = [
  ['', 'Tell from the file'],
  ['dmy', 'Day first: 31/01/2027'],
  ['mdy', 'Month first: 01/31/2027'],
];

export function uploadPage(visit: Visit): JSX.Element {
  visit.require(api.spreadsheets.import);
  const { label, path } = SECTIONS.upload;
  const last = uploadIn(visit.form);
  // One that was refused for its size would only be refused again.
  const kept = visit.form.refusal?.code === 'bodyTooLarge' ? undefined : last;
  return (
    <Layout title={label} section={SECTIONS.upload}>
      <Heading
        title="Upload a spreadsheet"
        about={`Roles or people, from a CSV or xlsx file into ${visit.company}. You see a preview first.`}
      />
      <Form action={path} hidden={kept && carrying(kept)} enctype="multipart/form-data" class="card padded narrow">
        <div class="field">
          <label for="file">File</label>
          <input
            id="file"
            name="file"
            type="file"
            accept=".csv,.tsv,.txt,.xlsx"
            required={!kept}
            aria-describedby="file-notes"
          />
          <small id="file-notes">{kept && `Choose none to try ${kept.name} again with other options.`}</small>
        </div>
        <details class="options" open={!!kept}>
          <summary>Options, for a file that can be read in two ways</summary>
          <SelectField name="dateOrder" label="Date order" options={DATE_ORDERS} />
          <TextField
            name="encoding"
            label="Encoding"
            suggestions={['windows-1252', 'windows-1250', 'macintosh']}
            hint="For a CSV file that is not Unicode."
          />
          <TextField name="sheet" label="Sheet" hint="For an xlsx file with several." />
        </details>
        <button class="primary">Preview</button>
      </Form>
      <section class="card padded narrow">
        <h2>The columns</h2>
        <p>The header row tells which kind of file it is. Only the first column of each kind is required.</p>
        <dl class="pairs">
          <div>
            <dt>Roles, with a row for each duty or permission</dt>
            <dd>{COLUMNS.roles.join(', ')}</dd>
          </div>
          <div>
            <dt>People, with a row for each role</dt>
            <dd>{COLUMNS.people.join(', ')}</dd>
          </div>
        </dl>
      </section>
    </Layout>
  );
}
