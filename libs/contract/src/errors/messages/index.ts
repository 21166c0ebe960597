import type { RefusalCode } from '#catalog';
import type { WireErrorCode } from '#rambase';
import type { ErrorMessage } from '../error-message.js';
import { ACCESS_MESSAGES } from './access.js';
import { BODY_MESSAGES } from './body.js';
import { BUNDLE_MESSAGES } from './bundles.js';
import { CATALOG_MESSAGES } from './catalog.js';
import { CONTROL_MESSAGES } from './control.js';
import { COST_MESSAGES } from './cost.js';
import { DECISION_MESSAGES } from './decisions.js';
import { FEED_MESSAGES } from './feed.js';
import { FILTER_MESSAGES } from './filter.js';
import { LOG_MESSAGES } from './log.js';
import { LOGIN_MESSAGES } from './login.js';
import { REPOSITORY_MESSAGES } from './repository.js';
import { REQUEST_MESSAGES } from './request.js';
import { SIGN_ON_MESSAGES } from './sign-on.js';
import { SPREADSHEET_FILE_MESSAGES } from './spreadsheet-files.js';
import { SPREADSHEET_MESSAGES } from './spreadsheets.js';

/** Ids below 900000 are RamBase's, with its English to the letter. docs/errors.md shows which ids are taken. */
export const ERROR_MESSAGES = {
  ...ACCESS_MESSAGES,
  ...BODY_MESSAGES,
  ...BUNDLE_MESSAGES,
  ...CATALOG_MESSAGES,
  ...CONTROL_MESSAGES,
  ...COST_MESSAGES,
  ...DECISION_MESSAGES,
  ...FEED_MESSAGES,
  ...FILTER_MESSAGES,
  ...LOG_MESSAGES,
  ...LOGIN_MESSAGES,
  ...REPOSITORY_MESSAGES,
  ...REQUEST_MESSAGES,
  ...SIGN_ON_MESSAGES,
  ...SPREADSHEET_FILE_MESSAGES,
  ...SPREADSHEET_MESSAGES,
} satisfies Record<RefusalCode | WireErrorCode, ErrorMessage>;

export type ErrorCode = keyof typeof ERROR_MESSAGES;
