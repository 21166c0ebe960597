import type { JSX } from 'preact';
import { api } from '#api';
import { COLUMNS } from '#catalog';
import { ConsoleController, CurrentVisit, FormAt, notice, PageAt, type Visit } from '../http/index.js';
import { Facts, Field, Form, Heading, isOpenTo, Layout, SECTIONS, type Option } from '../parts/index.js';
import { previewPage } from './preview-page.js';
import { carrying, requiredUpload, uploadIn } from './upload.js';

const ROLES_IMPORTED = notice('uploadedRoles', 'Imported as working copies. Review and commit them.');
const PEOPLE_IMPORTED = notice('uploadedPeople', 'Imported.');

const FILE = api.spreadsheets.import.operation.file!;

/** Room for a new file beside the last one in base64. The import itself holds a file to its limit. */
const file = { ...FILE, maxMebibytes: FILE.maxMebibytes * 3 };

const DATE_ORDERS: Option[] = [
  ['', 'Tell from the file'],
  ['dmy', 'Day first: 31/01/2027'],
  ['mdy', 'Month first: 01/31/2027'],
];

const COLUMNS_OF_KINDS = {
  'Roles, with a row for each duty or permission': COLUMNS.roles.join(', '),
  'People, with a row for each role': COLUMNS.people.join(', '),
};

@ConsoleController('console/upload')
export class UploadController {
  @PageAt('')
  page(@CurrentVisit() visit: Visit): Promise<JSX.Element> {
    return uploadPage(visit);
  }

  @FormAt('', { file })
  preview(@CurrentVisit() visit: Visit): Promise<JSX.Element> {
    return previewPage(visit);
  }

  @FormAt('apply', { file, page: (visit) => (visit.form.isStale ? previewPage(visit) : uploadPage(visit)) })
  async apply(@CurrentVisit() visit: Visit): Promise<string> {
    const { bytes, options } = await requiredUpload(visit.form);
    // A form without a mark counts as stale.
    const query = { ifMark: visit.form.text('mark')?.trim() || 'none', ...options };
    const { kind } = (await visit.ask(api.spreadsheets.import, [bytes], { query })).spreadsheetImport;
    const [next, done] = kind === 'roles' ? [SECTIONS.changes, ROLES_IMPORTED] : [SECTIONS.users, PEOPLE_IMPORTED];
    return visit.href((isOpenTo(visit, next) ? next : SECTIONS.start).path, done);
  }
}

async function uploadPage(visit: Visit): Promise<JSX.Element> {
  visit.require(api.spreadsheets.import);
  const { label, path } = SECTIONS.upload;
  // One that was refused for its size would only be refused again.
  const kept = visit.form.refusal?.code === 'bodyTooLarge' ? undefined : await uploadIn(visit.form);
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
          <Field name="dateOrder" label="Date order" options={DATE_ORDERS} />
          <Field
            name="encoding"
            label="Encoding"
            suggestions={['windows-1252', 'windows-1250', 'macintosh']}
            hint="For a CSV file that is not Unicode."
          />
          <Field name="sheet" label="Sheet" hint="For an xlsx file with several." />
        </details>
        <button class="primary">Preview</button>
      </Form>
      <section class="card padded narrow">
        <h2>The columns</h2>
        <p>The header row tells which kind of file it is. Only the first column of each kind is required.</p>
        <Facts facts={COLUMNS_OF_KINDS} layout="column" />
      </section>
    </Layout>
  );
}
