import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { AssignmentsController } from './assignments.controller.js';
import { RolesController } from './roles.controller.js';
import { UsersController } from './users.controller.js';

@Module({ imports: [LoginModule], controllers: [RolesController, UsersController, AssignmentsController] })
export class AccessModule {}
