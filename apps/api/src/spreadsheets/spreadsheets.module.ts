import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { SpreadsheetImports } from './spreadsheet-imports.js';
import { SpreadsheetsController } from './spreadsheets.controller.js';

@Module({
  imports: [LoginModule],
  controllers: [SpreadsheetsController],
  providers: [SpreadsheetImports],
  exports: [SpreadsheetImports],
})
export class SpreadsheetsModule {}
