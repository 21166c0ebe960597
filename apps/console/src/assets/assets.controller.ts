import { Get, Header } from '@nestjs/common';
import { ConsoleController } from '../routes.js';
import { ICON, STYLESHEET } from './assets.js';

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
