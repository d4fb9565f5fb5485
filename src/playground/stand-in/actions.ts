// What a member can do, as the data of an interaction.
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../support/errors.ts';
import type { Option } from '../rules/commands.ts';
import { OptionType, Type } from '../rules/constants.ts';
import { checkField, checkFileType, checkOptionValue, type Value } from '../rules/input.ts';
import { presetOf } from '../rules/walk.ts';
import { type Action, type Interaction, Kind } from './interaction.ts';
import type { Message } from './message.ts';
import { memberJson, messageJson, roleJson, userJson } from './payloads.ts';
import type { Registered, Runnable } from './registry.ts';
import type { StandIn } from './stand-in.ts';
import type { Sender } from './world.ts';

/** Options by name. A user, a role or an attachment is given by its id. */
export type Values = Record<string, Value | undefined>;

type Resolved = Partial<Record<'users' | 'members' | 'roles' | 'attachments', Record<string, object>>>;

export const worksIn = ({ guild }: Sender, { contexts }: Registered): boolean =>
  contexts?.includes(guild ? 0 : 1) ?? true;

function requirePlace(sender: Sender, root: Registered, title: string): void {
  if (!worksIn(sender, root)) {
    throw new Refusal(`${title} does not work in a ${sender.guild ? 'server' : 'direct message'}.`);
  }
}

function find(standIn: StandIn, name: string, optionNames: string[]): Runnable {
  const command = standIn.commands.runnable.get(name);
  if (!command) throw new Refusal(`The bot has not registered /${name}.`);
  const unknown = optionNames.find((given) => !command.options.some((option) => option.name === given));
  if (unknown) throw new Refusal(`/${name} has no option ${unknown}.`);
  return command;
}

function commandData({ root, branches }: Runnable, options: object[]) {
  const nested = branches.reduceRight<object[]>(
    (inner, { name, type }) => [{ name, type, options: inner }],
    options,
  );
  return { id: root.id, name: root.name, type: 1, ...(nested.length > 0 && { options: nested }) };
}

const givenOptions = (options: Option[], values: Values) =>
  options.flatMap(({ name, type }) =>
    values[name] === undefined ? [] : [{ name, type, value: values[name] }],
  );

function resolveFile(standIn: StandIn, name: string, id: string, into: Resolved) {
  const attachment = standIn.attachments.get(id)?.attachment;
  if (!attachment) throw new Refusal(`${name} must be a file: attach one.`);
  into.attachments = { ...into.attachments, [id]: { ...attachment, ephemeral: true } };
  return attachment;
}

function resolve(standIn: StandIn, sender: Sender, option: Option, id: string, into: Resolved): void {
  const { guild } = sender;
  if (option.type === OptionType.user) {
    const user = standIn.users.get(id);
    if (!user) throw new Refusal(`${option.name} must be a member: pick one from the list.`);
    sender.user.known.add(id);
    into.users = { ...into.users, [id]: userJson(user) };
    const membership = guild?.members.get(id);
    if (membership) into.members = { ...into.members, [id]: memberJson(membership) };
  } else if (option.type === OptionType.role) {
    const role = guild?.roles.get(id);
    if (!guild || !role)
      throw new Refusal(`${option.name} must be a role of this server: pick one from the list.`);
    into.roles = { ...into.roles, [id]: roleJson(role, guild) };
  } else if (option.type === OptionType.attachment) {
    checkFileType(option, resolveFile(standIn, option.name, id, into).filename);
  }
}

/** `unchecked` also sends what Discord's app would refuse to. */
export function command(
  standIn: StandIn,
  sender: Sender,
  name: string,
  values: Values,
  unchecked = false,
): Action {
  const found = find(standIn, name, Object.keys(values));
  if (!unchecked) requirePlace(sender, found.root, `/${name}`);
  const resolved: Resolved = {};
  for (const option of found.options) {
    const value = values[option.name];
    if (!unchecked) checkOptionValue(option, value);
    if (value !== undefined) resolve(standIn, sender, option, `${value}`, resolved);
  }
  const data = {
    ...commandData(found, givenOptions(found.options, values)),
    ...(Object.keys(resolved).length > 0 && { resolved }),
  };
  return { type: Kind.command, sender, data, title: `/${name}`, command: name };
}

/** A command from the Apps menu of a message. */
export function messageCommand(standIn: StandIn, sender: Sender, name: string, target: Message): Action {
  const found = standIn.commands.messageCommand(name);
  if (!found) throw new Refusal(`The bot has not registered the message command ${name}.`);
  requirePlace(sender, found, name);
  const resolved = { messages: { [target.id]: messageJson(target) } };
  const data = { id: found.id, name, type: found.type, target_id: target.id, resolved };
  return { type: Kind.command, sender, data, title: name, command: name, targetId: target.id };
}

/** The focused option's value is sent as the text typed, whatever its type. */
export function autocomplete(
  standIn: StandIn,
  sender: Sender,
  name: string,
  focus: string,
  values: Values,
): Action {
  const found = find(standIn, name, Object.keys(values));
  const focused = found.options.find((option) => option.name === focus && option.autocomplete);
  if (!focused) throw new Refusal(`/${name} has no option ${focus} with autocomplete.`);
  const options = givenOptions(found.options, { ...values, [focus]: `${values[focus] ?? ''}` }).map(
    (option) => (option.name === focus ? { ...option, focused: true } : option),
  );
  return {
    type: Kind.autocomplete,
    sender,
    data: commandData(found, options),
    title: `/${name} ${focus}:`,
    focused,
  };
}

const choiceKey = ({ user }: Sender, customId: string) => `${user.id} ${customId}`;

/** Whether the member's app still shows this choice, in which case picking it sends nothing. */
export const isHeld = (sender: Sender, source: Message, customId: string, values: string[]): boolean =>
  isDeepStrictEqual(source.heldChoices.get(choiceKey(sender, customId)), values);

/** A button or, with values, a select. */
export function component(sender: Sender, source: Message, customId: string, values?: string[]): Action {
  if (values) source.heldChoices.set(choiceKey(sender, customId), values);
  const data = { custom_id: customId, component_type: values ? Type.select : Type.button, values };
  // A member presses where the message is.
  const voiceChat = sender.guild?.voiceChannels.get(source.channelId);
  return {
    type: Kind.component,
    sender: voiceChat ? { ...sender, voiceChat } : sender,
    data,
    title: `component ${customId}`,
    source,
  };
}

/** Submits the form that answered `opener`. Fields left out keep their preset values, and a file is given by its id. */
export function submission(standIn: StandIn, opener: Interaction, given: Record<string, string[]>): Action {
  const { modal, action } = opener;
  if (!modal) throw new Refusal('There is no form to submit.');
  const unused = new Set(Object.keys(given));
  const resolved: Resolved = {};
  const components = modal.components.map((item, index) => {
    const id = 2 * index + 1;
    if (item.type !== Type.label) return { type: item.type, id };
    const { type, custom_id } = item.component;
    const values = (unused.delete(custom_id) && given[custom_id]) || presetOf(item);
    checkField(item, values);
    for (const file of type === Type.fileUpload ? values : [])
      resolveFile(standIn, item.label, file, resolved);
    const filled = type === Type.textInput ? { value: values[0] ?? '' } : { values };
    return { type: item.type, id, component: { type, id: id + 1, custom_id, ...filled } };
  });
  if (unused.size > 0) throw new Refusal(`The form has no field ${[...unused].join(', ')}.`);
  const data = { custom_id: modal.custom_id, components, ...(resolved.attachments && { resolved }) };
  return {
    type: Kind.modal,
    sender: action.sender,
    data,
    title: `form ${modal.custom_id}`,
    source: action.source,
  };
}
