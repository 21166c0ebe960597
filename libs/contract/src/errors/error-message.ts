import type { Translations } from '../language.js';

/** An id never changes its meaning. `{0}` and the like stand for the error's parameters. */
export interface ErrorMessage {
  id: number;
  status: number;
  text: Translations;
  /** The English for a terminal or a status report, where `text` speaks to an HTTP caller. */
  outsideHttp?: string;
}

export const message = (id: number, status: number, text: Translations): ErrorMessage => ({ id, status, text });
