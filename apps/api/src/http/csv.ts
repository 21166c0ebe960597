import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import type { Language } from '#contract';
import { LogError } from '#event-log';
import { columnsOf, toCsv, type Query, type Selection } from '#rambase';
import type { Meter } from '#runtime';
import { differenceLine } from './difference-line.js';
import type { OperationSpec } from './operation.js';

/** What a request has to say about its spreadsheet. */
export interface CsvRequest {
  query: Query;
  language: Language;
  selection?: Selection;
  /** On a background thread: the descriptor of the file that the main thread will send. */
  exportFile?: number;
}

export function csvOf(items: Iterable<unknown>, { output }: OperationSpec, request: CsvRequest): Iterable<string> {
  const { query, language, selection } = request;
  const showsDescriptions = query.flag('$showDomainDescriptions');
  const isMinor = (name: string, schema: z.ZodType): boolean =>
    name.endsWith('Link') ||
    (name.endsWith('Description') && !showsDescriptions) ||
    // Such a list is only there when one item is read.
    (schema instanceof z.ZodOptional && schema.unwrap() instanceof z.ZodArray);
  const columns = columnsOf(output!.item, { selection, isMinor, lineOf: { differences: differenceLine } });
  // Where the comma is the decimal sign, Excel expects semicolons.
  return toCsv(items, columns, language === 'eng' ? ',' : ';');
}

export function csvFileName(company: string, { output }: OperationSpec): string {
  const list = output!.root.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return `${company}-${list}-${new Date().toISOString().slice(0, 10)}.csv`;
}

/**
 * A whole list, written within one read and before any of it is sent. It is therefore one state of the company, a
 * failure is an ordinary error, and a slow reader holds nothing open in the read model.
 */
export class CsvExport {
  /** Empty if it went to the file. */
  readonly text: string = '';

  constructor(operation: OperationSpec, request: CsvRequest, items: Iterable<unknown>, meter: Meter) {
    for (const piece of csvOf(items, operation, request)) {
      if (request.exportFile === undefined) {
        // This hands a long one over to a background thread.
        meter.hold(piece.length);
        this.text += piece;
      } else {
        append(request.exportFile, piece);
      }
    }
  }
}

function append(file: number, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw asDiskError(error);
  }
}

export function asDiskError(error: unknown): unknown {
  const isFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException).code ?? '');
  return isFull ? new LogError('diskFull', [], error) : error;
}
