import { Controller, Delete, Get, Post, Put, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, deleteObject, KINDS, updateObject, type DefinitionType, type SentFields } from '#catalog';
import type { Versioned } from '#catalog';
import type { Dto, ListSource } from '#rambase';
import { DUTIES, MODULES } from '#read-model';
import { CurrentCall, Id, Input, listOf, Operation, type Answer, type Call, type ListAnswer } from '../http/index.js';
import type { ObjectAnswer, Resource } from '../http/index.js';
import { CreateDuty, CreateModule, UpdateDuty, UpdateModule } from './definition.dto.js';
import { DUTY_RESOURCE, MODULE_RESOURCE } from './resources.js';

interface DefinitionRoutes<Of extends DefinitionType, Plural extends string, Item> {
  create(call: Call, input: SentFields<Of>): Promise<ObjectAnswer<Of, Item>>;
  list(call: Call): Promise<ListAnswer<Plural, Item>>;
  read(call: Call, id: number): Promise<ObjectAnswer<Of, Item>>;
  update(call: Call, id: number, input: SentFields<Of>): Promise<ObjectAnswer<Of, Item>>;
  delete(call: Call, id: number): Promise<Answer>;
}

/** The same five routes for duties and for modules. */
function routesOf<Of extends DefinitionType, Plural extends string, Item>(
  resource: Resource<Of, Item>,
  { plural, all, dtos }: { plural: Plural; all: ListSource<Versioned<Of>>; dtos: Record<'create' | 'update', Dto> },
): Type<DefinitionRoutes<Of, Plural, Item>> {
  const { type, path, output } = resource;
  const { idField } = KINDS[type];

  @Controller(path)
  class Routes {
    @Post()
    @Operation({
      summary: `Create a ${type}`,
      needs: ['templates:write'],
      input: { wrapper: type, dto: dtos.create },
      status: 201,
      output,
    })
    create(@CurrentCall() call: Call, @Input() input: SentFields<Of>): Promise<ObjectAnswer<Of, Item>> {
      return resource.create(call, (catalog) => createObject(catalog, { type, key: timeOrderedUuid() }, input));
    }

    @Get()
    @Operation({
      summary: `List ${plural}`,
      needs: ['templates:read'],
      ...listOf<string>(plural, output.item, all, 300),
    })
    list(@CurrentCall() call: Call): Promise<ListAnswer<string, Item>> {
      return call.read((catalog) => call.page(catalog, all, (one) => resource.item(call, catalog, one)));
    }

    @Get(`:${idField}`)
    @Operation({ summary: `Read a ${type}`, needs: ['templates:read'], takesAsOf: true, output })
    read(@CurrentCall() call: Call, @Id(idField) id: number): Promise<ObjectAnswer<Of, Item>> {
      return resource.read(call, id);
    }

    @Put(`:${idField}`)
    @Operation({
      summary: `Change a ${type}'s fields that are sent`,
      needs: ['templates:write'],
      input: { wrapper: type, dto: dtos.update },
      output,
    })
    update(
      @CurrentCall() call: Call,
      @Id(idField) id: number,
      @Input() input: SentFields<Of>,
    ): Promise<ObjectAnswer<Of, Item>> {
      return resource.change(call, id, (catalog, object) => updateObject(catalog, object, input));
    }

    @Delete(`:${idField}`)
    @Operation({ summary: `Delete a ${type} that nothing uses`, needs: ['templates:write'], status: 202 })
    delete(@CurrentCall() call: Call, @Id(idField) id: number): Promise<Answer> {
      return resource.change(call, id, deleteObject);
    }
  }
  return Routes;
}

@ApiTags('Duties')
export class DutiesController extends routesOf(DUTY_RESOURCE, {
  plural: 'duties',
  all: DUTIES,
  dtos: { create: CreateDuty, update: UpdateDuty },
}) {}

@ApiTags('Modules')
export class ModulesController extends routesOf(MODULE_RESOURCE, {
  plural: 'modules',
  all: MODULES,
  dtos: { create: CreateModule, update: UpdateModule },
}) {}
