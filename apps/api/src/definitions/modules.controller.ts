import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { createModule, deleteModule, eventsOfType, existingModule, updateModule, type Module } from '#catalog';
import type { Module as ModuleResource } from '#contract';
import { MODULES } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { CreateModule, UpdateModule } from './module.dto.js';
import { DEFINITION_OPERATIONS } from './operations.js';

type ModuleAnswer = Answer<{ module: ModuleResource }>;

@ApiTags('Modules')
@Controller('system/modules')
export class ModulesController {
  @Post()
  @Operation(DEFINITION_OPERATIONS.createModule)
  create(@CurrentCall() call: Call, @Input() input: CreateModule): Promise<ModuleAnswer> {
    return call.write(
      (catalog) => createModule(catalog, input),
      (catalog, events) => {
        const module = moduleResource(call, catalog.modules.latest(eventsOfType(events, 'ModuleCreated')[0]!.moduleId));
        return new Answer(201, { module }, { Location: module.moduleLink });
      },
    );
  }

  @Get()
  @Operation(DEFINITION_OPERATIONS.listModules)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'modules', ModuleResource>> {
    return call.read((catalog) => call.page(catalog, 'modules', MODULES, (module) => moduleResource(call, module)));
  }

  @Get(':moduleId')
  @Operation(DEFINITION_OPERATIONS.readModule)
  read(@CurrentCall() call: Call, @Id('moduleId') id: number): Promise<ModuleAnswer> {
    return call.read((catalog) => new Answer(200, { module: moduleResource(call, existingModule(catalog, id)) }));
  }

  @Put(':moduleId')
  @Operation(DEFINITION_OPERATIONS.updateModule)
  update(
    @CurrentCall() call: Call,
    @Id('moduleId') moduleId: number,
    @Input() input: UpdateModule,
  ): Promise<ModuleAnswer> {
    return call.write(
      (catalog) => updateModule(catalog, { ...input, moduleId }),
      (catalog) => new Answer(200, { module: moduleResource(call, catalog.modules.latest(moduleId)) }),
    );
  }

  @Delete(':moduleId')
  @Operation(DEFINITION_OPERATIONS.deleteModule)
  delete(@CurrentCall() call: Call, @Id('moduleId') moduleId: number): Promise<Answer> {
    return call.write((catalog) => deleteModule(catalog, { moduleId }), Answer.accepted);
  }
}

function moduleResource(call: Call, { id, name, description }: Module): ModuleResource {
  return { moduleId: id, name, description, moduleLink: call.link(`/system/modules/${id}`) };
}
