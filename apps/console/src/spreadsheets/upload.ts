import { ApiError } from '#contract';
import type { Submission } from '../http/index.js';

const UPLOAD_OPTIONS = ['dateOrder', 'encoding', 'sheet'] as const;

export interface Upload {
  name: string;
  bytes: Buffer;
  options: Partial<Record<(typeof UPLOAD_OPTIONS)[number], string>>;
}

/** The file that was just chosen, or else the one that the last page carried. The service keeps none between the two. */
export async function uploadIn(form: Submission): Promise<Upload | undefined> {
  const options = Object.fromEntries(UPLOAD_OPTIONS.map((name) => [name, form.text(name)?.trim() || undefined]));
  const [chosen, carried] = [form.file('file'), form.text('content')];
  if (chosen) return { name: chosen.name, bytes: Buffer.from(await chosen.arrayBuffer()), options };
  return carried ? { name: form.text('fileName') ?? '', bytes: Buffer.from(carried, 'base64'), options } : undefined;
}

export const carrying = ({ name, bytes }: Upload): Record<string, string> => ({
  fileName: name,
  content: bytes.toString('base64'),
});

export async function requiredUpload(form: Submission): Promise<Upload> {
  const upload = await uploadIn(form);
  if (!upload) throw new ApiError('required', ['A file']);
  return upload;
}
