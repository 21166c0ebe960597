import { api, type Answer } from '#api';
import { ApiError } from '#contract';
import { done } from '../parts/outcome.js';
import { isOpenTo, SECTIONS } from '../parts/sections.js';
import { ConsoleController, CurrentVisit, FormAt, orRefusal, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { previewPage } from './preview-page.js';
import { uploadPage } from './upload-page.js';
import { uploadIn, type Upload } from './upload.js';

const FILE = api.spreadsheets.import.operation.file!;

/** Room for a new file beside the last one in base64. The import itself holds a file to its limit. */
const file = { ...FILE, maxMebibytes: FILE.maxMebibytes * 3 };

@ConsoleController('console/upload')
export class UploadController {
  @PageAt('')
  form(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, uploadPage(visit));
  }

  @FormAt('', { file })
  preview(@CurrentVisit() visit: Visit): Promise<Answer> {
    const preview = (): Promise<Answer> => show(visit, previewPage(visit, requiredUpload(visit)));
    return orRefusal(visit, preview, () => uploadPage(visit));
  }

  @FormAt('apply', { file })
  apply(@CurrentVisit() visit: Visit): Promise<Answer> {
    const apply = async (): Promise<string> => {
      const { bytes, options } = requiredUpload(visit);
      // A form without a mark counts as stale.
      const ifMark = visit.form.text('mark')?.trim() || 'none';
      const { kind } = (await visit.ask(api.spreadsheets.import, [bytes], { query: { ifMark, ...options } }))
        .spreadsheetImport;
      const next = kind === 'roles' ? SECTIONS.changes : SECTIONS.users;
      return visit.href(
        (isOpenTo(visit, next) ? next : SECTIONS.start).path,
        done(kind === 'roles' ? 'uploadedRoles' : 'uploadedPeople'),
      );
    };
    return submit(visit, apply, () =>
      visit.form.isStale ? previewPage(visit, requiredUpload(visit)) : uploadPage(visit),
    );
  }
}

function requiredUpload({ form }: Visit): Upload {
  const upload = uploadIn(form);
  if (!upload) throw new ApiError('required', ['A file']);
  return upload;
}
