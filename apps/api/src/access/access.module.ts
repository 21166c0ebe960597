import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { AssignmentsController } from './assignments.controller.js';
import { RolesController } from './roles.controller.js';
import { UsersController } from './users.controller.js';
import { ViolationsController } from './violations.controller.js';

@Module({
  imports: [LoginModule],
  controllers: [RolesController, UsersController, AssignmentsController, ViolationsController],
})
export class AccessModule {}
