import { Option, type Command } from 'commander';
import { ONLY_COMPANY } from '#catalog';
import type { RolebookClient, UserAssignment } from '#client';
import { counted } from '#runtime';
import { assignmentLines, assignRefusals, periodOf } from '../access/readable.js';
import { roleLabel, userAndRole, type RoleBy, type UserAndRole } from '../access/user-and-role.js';
import { connect } from '../connection.js';
import { reworded } from '../failure.js';
import { companyCommand, date, DENIED, report, type CompanyOptions } from '../options.js';
import { timeOf } from '../wording.js';

type RoleOptions = CompanyOptions & { by?: RoleBy };
type AssignOptions = RoleOptions & { from?: string; until?: string; comment?: string; exceptionReason?: string };

export function addAccessCommands(program: Command): void {
  roleCommand(program, 'assign', 'give a user a role; safe to run again')
    .option('--from <date>', 'the first day, as in 2099-01-31, or a time (default: now)', date)
    .option('--until <date>', 'the last day, or the time at which it ends (default: no end)', date)
    .option('--comment <text>', 'why')
    .option('--exception-reason <text>', 'accept that the user gets duties that conflict, and record why')
    .action(assign);

  roleCommand(program, 'unassign', "end a user's assignments to a role, future ones too").action(unassign);

  userCommand(program, 'can', 'say whether a user may do something, and why')
    .argument('<permission>', 'TYPE:ACTION, or TYPE:ACTION:ID for one resource')
    .addHelpText('after', `\nExit codes: 0 allowed, ${DENIED} denied, 1 failed.`)
    .action(can);
}

/** `--help` and `--version` exit with 0, which must not pass for "allowed" or "done" where one stands for a username. */
export const isAboutUser = ([command = '', ...rest]: string[]): boolean =>
  ['assign', 'unassign', 'can'].includes(command) && rest.length > 1;

function userCommand(program: Command, name: string, description: string): Command {
  const dbDefault = "the client's, if it has just one";
  return companyCommand(program, name, description, dbDefault).argument('<username>', 'the user');
}

function roleCommand(program: Command, name: string, description: string): Command {
  return userCommand(program, name, description)
    .argument('<role>', "the role's name or id")
    .addOption(new Option('--by <kind>', 'say which, for a number that could be both').choices(['name', 'id']));
}

async function assign(username: string, roleText: string, options: AssignOptions): Promise<void> {
  const client = connectToNamed(options);
  const chosen = await userAndRole(client, username, roleText, options.by);
  const { from: validFrom, until: validTo, comment, exceptionReason } = options;

  // The answer is the same for a new assignment and for one that was there.
  const before = await openAssignments(client, chosen);
  const userAssignment = await client
    .assign(chosen.role.roleId, { userId: chosen.userId, validFrom, validTo, comment, exceptionReason })
    .catch(reworded(assignRefusals(chosen, before)));
  const wasHeld = before.some(({ userAssignmentId }) => userAssignmentId === userAssignment.userAssignmentId);

  const lines = wasHeld
    ? [
        `${chosen.username} already has ${roleIn(chosen)} for all of that time, so nothing was changed.`,
        ...before.flatMap(assignmentLines),
      ]
    : [`Assigned ${chosen.username} to ${roleIn(chosen)}.`, ...assignmentLines(userAssignment)];
  report(options, { userAssignment, wasHeld }, lines);
}

async function unassign(username: string, roleText: string, options: RoleOptions): Promise<void> {
  const client = connectToNamed(options);
  const chosen = await userAndRole(client, username, roleText, options.by);
  const { roleId } = chosen.role;

  // An instance that lags may list too few. A write, even of nothing, is answered only at the log's head.
  await client.updateUser(chosen.userId, {});
  const open = await openAssignments(client, chosen);
  const userAssignments: UserAssignment[] = [];
  for (const { userAssignmentId } of open) {
    await client.endAssignment(roleId, userAssignmentId);
    userAssignments.push(await client.assignment(roleId, userAssignmentId));
  }
  // One that seems to have expired may not have, if the server's clock is ahead.
  const over = await client.assignmentsOf(roleId, { filter: `UserId eq ${chosen.userId} and Status eq 9` });
  for (const { userAssignmentId } of over.items) {
    if (!open.some((one) => one.userAssignmentId === userAssignmentId))
      await client.endAssignment(roleId, userAssignmentId);
  }
  const summary =
    open.length > 0
      ? `Ended ${counted(open.length, 'assignment')} of ${chosen.username} to ${roleIn(chosen)}.`
      : `${chosen.username} is not assigned to ${roleIn(chosen)}.`;
  report(options, { userAssignments }, [summary, ...open.map((one) => `  It was to run ${periodOf(one)}.`)]);
}

async function can(username: string, permission: string, options: CompanyOptions): Promise<void> {
  const answer = await connect(options.db).explain(username, permission);
  const { decision, context: { message, validTo } = {} } = answer;
  const end = decision && validTo ? `, until ${timeOf(validTo)}` : '';
  report(options, answer, [`${decision ? 'Allowed' : 'Denied'}: ${message}${end}.`]);
  if (!decision) process.exitCode = DENIED;
}

/** A login with several companies must name one, or the same username in another would be taken. */
const connectToNamed = ({ db }: CompanyOptions): RolebookClient => connect(db ?? ONLY_COMPANY);

const roleIn = ({ role, company }: UserAndRole): string => `${roleLabel(role)} in ${company}`;

async function openAssignments(client: RolebookClient, { userId, role }: UserAndRole): Promise<UserAssignment[]> {
  return (await client.assignmentsOf(role.roleId, { filter: `UserId eq ${userId}`, orderBy: 'ValidFrom' })).items;
}
