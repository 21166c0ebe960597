import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { knownObject, knownRole, notFound } from '#catalog';
import { PRIVILEGE, ROLE, ROLE_DUTY, type Privilege, type Role, type RoleDuty } from '#contract';
import { deployedDutiesAmong, permissionsOf, ROLES } from '#read-model';
import { DUTY_RESOURCE, representDuty } from '../definitions/resources.js';
import { Answer, CurrentCall, Id, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { roleResource } from './resources.js';

/** What is deployed. No answer here shows a draft. */
@ApiTags('Roles')
@Controller('system')
export class RolesController {
  @Get('roles')
  @Operation({
    summary: 'List roles: the templates as they are deployed',
    needs: ['templates:read'],
    ...listOf('roles', ROLE, ROLES),
  })
  list(@CurrentCall() call: Call): Promise<ListAnswer<'roles', Role>> {
    return call.read((catalog) => call.page(catalog, ROLES, ({ id, deployed }) => roleResource(call, id, deployed!)));
  }

  @Get('roles/:roleId')
  @Operation({ summary: 'Read a role', needs: ['templates:read'], output: { root: 'role', item: ROLE } })
  read(@CurrentCall() call: Call, @Id('roleId') id: number): Promise<Answer<{ role: Role }>> {
    return call.read((catalog) => new Answer(200, { role: roleResource(call, id, knownRole(catalog, id)) }));
  }

  @Get('roles/:roleId/duties')
  @Operation({
    summary: "List a role's duties, as they are deployed",
    needs: ['templates:read'],
    ...listOf('duties', ROLE_DUTY, deployedDutiesAmong([]), 300),
  })
  duties(@CurrentCall() call: Call, @Id('roleId') roleId: number): Promise<ListAnswer<'duties', RoleDuty>> {
    return call.read((catalog) =>
      call.page(catalog, deployedDutiesAmong(knownRole(catalog, roleId).dutyIds), ({ id, deployed }) =>
        representDuty({ id, version: deployed!, link: DUTY_RESOURCE.link(call, id) }, call),
      ),
    );
  }

  @Get('duties/:dutyId/privileges')
  @Operation({
    summary: "List a duty's deployed permissions",
    needs: ['templates:read'],
    ...listOf('privileges', PRIVILEGE, permissionsOf(0)),
  })
  privileges(@CurrentCall() call: Call, @Id('dutyId') id: number): Promise<ListAnswer<'privileges', Privilege>> {
    return call.read((catalog) => {
      const duty = knownObject(catalog, { type: 'duty', id });
      if (!duty.working && !duty.deployed) throw notFound(duty);
      return call.page(catalog, permissionsOf(id), (name) => ({ permission: { name } }));
    });
  }
}
