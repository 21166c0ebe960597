import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { SpreadsheetsController } from './spreadsheets.controller.js';

@Module({ imports: [LoginModule], controllers: [SpreadsheetsController] })
export class SpreadsheetsModule {}
