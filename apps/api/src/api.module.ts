import { Module } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { AuditModule } from './audit/audit.module.js';
import { ConsoleQueries } from './console-queries.js';
import { DecisionsModule } from './decisions/decisions.module.js';
import { DefinitionsModule } from './definitions/definitions.module.js';
import { EventsModule } from './events/events.module.js';
import { Failures } from './http/index.js';
import { LocalApi } from './local-api.js';
import { LoginModule } from './login/login.module.js';
import { MonitoringModule } from './monitoring/monitoring.module.js';
import { RepositoryModule } from './repository/repository.module.js';
import { RequestHooks } from './request-hooks.js';
import { SpreadsheetsModule } from './spreadsheets/spreadsheets.module.js';
import { SystemModule } from './system/system.module.js';
import { TemplatesModule } from './templates/templates.module.js';

@Module({
  imports: [
    LoginModule,
    TemplatesModule,
    DefinitionsModule,
    RepositoryModule,
    AccessModule,
    SpreadsheetsModule,
    DecisionsModule,
    AuditModule,
    EventsModule,
    SystemModule,
    MonitoringModule,
  ],
  providers: [LocalApi, ConsoleQueries, Failures, RequestHooks],
  exports: [LocalApi, LoginModule],
})
export class ApiModule {}
