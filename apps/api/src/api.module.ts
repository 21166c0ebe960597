import { Module, type DynamicModule } from '@nestjs/common';
import { CONSOLE_CONTROLLERS } from './console/controllers.js';
import { DutiesController } from './definitions/duties.controller.js';
import { EventsController } from './events/events.controller.js';
import { LoginController } from './login/login.controller.js';
import { Logins } from './login/logins.js';
import { ModulesController } from './definitions/modules.controller.js';
import { MonitoringController } from './monitoring/monitoring.controller.js';
import { BundlesController } from './repository/bundles.controller.js';
import { RepositoryController } from './repository/repository.controller.js';
import { RoleTemplatesController } from './templates/role-templates.controller.js';
import { TemplateDutiesController } from './templates/template-duties.controller.js';
import { TemplateVersionsController } from './repository/template-versions.controller.js';
import { Services } from './services.js';
import { SystemController } from './system/system.controller.js';

@Module({
  controllers: [
    LoginController,
    RoleTemplatesController,
    TemplateDutiesController,
    TemplateVersionsController,
    DutiesController,
    ModulesController,
    RepositoryController,
    BundlesController,
    EventsController,
    SystemController,
    MonitoringController,
    ...CONSOLE_CONTROLLERS,
  ],
})
export class ApiModule {
  static with(services: Services): DynamicModule {
    const providers = [
      { provide: Services, useValue: services },
      { provide: Logins, useValue: services.logins },
    ];
    return { module: ApiModule, providers };
  }
}
