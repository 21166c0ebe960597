import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import type { Running } from './processes.js';

export const CAN_SEE_OPEN_FILES = existsSync('/proc/self/fd');

/** A path for each time that a process has it open. It throws if one is closed meanwhile. */
export function openFilesOf({ child }: Running): string[] {
  const folder = `/proc/${child.pid}/fd`;
  return CAN_SEE_OPEN_FILES ? readdirSync(folder).map((descriptor) => readlinkSync(`${folder}/${descriptor}`)) : [];
}
