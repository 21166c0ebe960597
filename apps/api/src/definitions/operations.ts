import { DUTY, MODULE } from '#contract';
import { DUTIES, MODULES } from '#read-model';
import { listOf, type OperationSpec } from '../http/operation.js';
import { CreateDuty, UpdateDuty } from './duty.dto.js';
import { CreateModule, UpdateModule } from './module.dto.js';

export const ONE_DUTY = { root: 'duty', item: DUTY };
export const DUTY_LIST = listOf('duties', DUTY, DUTIES, 300);
export const ONE_MODULE = { root: 'module', item: MODULE };

export const DEFINITION_OPERATIONS = {
  createDuty: {
    summary: 'Create a duty',
    needs: ['templates:write'],
    input: { wrapper: 'duty', dto: CreateDuty },
    status: 201,
    output: ONE_DUTY,
  },
  listDuties: { summary: 'List duties', needs: ['templates:read'], ...DUTY_LIST },
  readDuty: { summary: 'Read a duty', needs: ['templates:read'], takesAsOf: true, output: ONE_DUTY },
  updateDuty: {
    summary: "Change a duty's fields that are sent",
    needs: ['templates:write'],
    input: { wrapper: 'duty', dto: UpdateDuty },
    output: ONE_DUTY,
  },
  deleteDuty: { summary: 'Delete a duty that nothing holds', needs: ['templates:write'], status: 202 },

  createModule: {
    summary: 'Create a module',
    needs: ['templates:write'],
    input: { wrapper: 'module', dto: CreateModule },
    status: 201,
    output: ONE_MODULE,
  },
  listModules: { summary: 'List modules', needs: ['templates:read'], ...listOf('modules', MODULE, MODULES, 300) },
  readModule: { summary: 'Read a module', needs: ['templates:read'], takesAsOf: true, output: ONE_MODULE },
  updateModule: {
    summary: "Change a module's fields that are sent",
    needs: ['templates:write'],
    input: { wrapper: 'module', dto: UpdateModule },
    output: ONE_MODULE,
  },
  deleteModule: { summary: 'Delete a module that nothing requires', needs: ['templates:write'], status: 202 },
} satisfies Record<string, OperationSpec>;
