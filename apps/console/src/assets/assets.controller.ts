import { readFileSync } from 'node:fs';
import { Get, Header } from '@nestjs/common';
import { digestOf } from '#runtime';
import { ConsoleController } from '../http/index.js';

const read = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

const STYLESHEET = ['base.css', 'navigation.css', 'layout.css', 'forms.css', 'lists.css', 'differences.css']
  .map(read)
  .join('\n');
const ICON = read('icon.svg');

/** Part of the assets' links, so that browsers may keep them until they change. */
export const ASSETS_VERSION = digestOf(STYLESHEET + ICON).slice(0, 12);

const FOR_A_YEAR = 'public, max-age=31536000, immutable';

@ConsoleController('console')
export class AssetsController {
  @Get('console.css')
  @Header('Content-Type', 'text/css; charset=utf-8')
  @Header('Cache-Control', FOR_A_YEAR)
  stylesheet(): string {
    return STYLESHEET;
  }

  @Get('icon.svg')
  @Header('Content-Type', 'image/svg+xml')
  @Header('Cache-Control', FOR_A_YEAR)
  icon(): string {
    return ICON;
  }
}
