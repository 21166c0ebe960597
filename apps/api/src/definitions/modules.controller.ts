import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, deleteObject, updateObject } from '#catalog';
import type { Module } from '#contract';
import { MODULES } from '#read-model';
import type { Answer, ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { CreateModule, UpdateModule } from './module.dto.js';
import { DEFINITION_OPERATIONS } from './operations.js';
import { MODULE_RESOURCE, type ModuleAnswer } from './resources.js';

@ApiTags('Modules')
@Controller(MODULE_RESOURCE.path)
export class ModulesController {
  @Post()
  @Operation(DEFINITION_OPERATIONS.createModule)
  create(@CurrentCall() call: Call, @Input() input: CreateModule): Promise<ModuleAnswer> {
    return MODULE_RESOURCE.create(call, (catalog) =>
      createObject(catalog, { type: 'module', key: timeOrderedUuid() }, input),
    );
  }

  @Get()
  @Operation(DEFINITION_OPERATIONS.listModules)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'modules', Module>> {
    return call.read((catalog) =>
      call.page(catalog, 'modules', MODULES, (one) => MODULE_RESOURCE.item(call, catalog, one)),
    );
  }

  @Get(':moduleId')
  @Operation(DEFINITION_OPERATIONS.readModule)
  read(@CurrentCall() call: Call, @Id('moduleId') id: number): Promise<ModuleAnswer> {
    return MODULE_RESOURCE.read(call, id);
  }

  @Put(':moduleId')
  @Operation(DEFINITION_OPERATIONS.updateModule)
  update(@CurrentCall() call: Call, @Id('moduleId') id: number, @Input() input: UpdateModule): Promise<ModuleAnswer> {
    return MODULE_RESOURCE.change(call, id, (catalog, module) => updateObject(catalog, module, input));
  }

  @Delete(':moduleId')
  @Operation(DEFINITION_OPERATIONS.deleteModule)
  delete(@CurrentCall() call: Call, @Id('moduleId') id: number): Promise<Answer> {
    return MODULE_RESOURCE.change(call, id, deleteObject);
  }
}
