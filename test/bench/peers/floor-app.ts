// The floor: what Nest and Fastify cost with no login, no log and nothing stored.
import 'reflect-metadata';
import { Body, Controller, Get, Module, Param, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Type } from 'class-transformer';
import {
  IsIn,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  Length,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { templateNumbered } from '../data/templates.js';

const PORT = Number(process.env.PORT);
const ORIGIN = `http://127.0.0.1:${PORT}`;
const { name, description } = templateNumbered(1);

class RoleTemplate {
  @IsString() @Length(1, 200) name!: string;
  @IsOptional() @IsString() @MaxLength(4000) description?: string;
  @IsOptional() @IsIn([1, 2]) type?: number;
  @IsOptional() @IsInt() @Min(200) @Max(500) requiredUserLevel?: number;
}

class Wrapped {
  @IsObject() @ValidateNested() @Type(() => RoleTemplate) roleTemplate!: RoleTemplate;
}

// tsx emits no decorator metadata, and a pipe that is not told the type lets everything through.
const validation = new ValidationPipe({
  expectedType: Wrapped,
  transform: true,
  whitelist: true,
  forbidNonWhitelisted: true,
});

@Controller('system/role-templates')
class FloorController {
  @Post()
  echo(@Body(validation) body: Wrapped) {
    return body;
  }

  @Get(':id')
  read(@Param('id') id: string) {
    return {
      roleTemplate: {
        roleTemplateId: Number(id),
        status: 1,
        name,
        description,
        type: 1,
        requiredUserLevel: 200,
        requiredModule: { moduleId: null, name: null, moduleLink: null },
        repository: {
          scope: 'LOCAL',
          isChanged: true,
          changedBy: { userId: 100000, userLink: `${ORIGIN}/system/users/100000` },
          isPendingDeployment: false,
        },
        roleTemplateLink: `${ORIGIN}/system/role-templates/${id}`,
      },
    };
  }
}

@Module({ controllers: [FloorController] })
class FloorModule {}

const app = await NestFactory.create(FloorModule, new FastifyAdapter(), { logger: ['error'] });
await app.listen(PORT, '127.0.0.1');
