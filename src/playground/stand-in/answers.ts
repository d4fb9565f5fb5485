// What a bot may do with an interaction's token.
import { z } from 'zod';
import { ApiError, check, demand, demandUnique } from '../rules/check.ts';
import { checkChoiceTypes, choices } from '../rules/commands.ts';
import { modal } from '../rules/components.ts';
import { Flag } from '../rules/constants.ts';
import { fieldsOf } from '../rules/walk.ts';
import { ACKNOWLEDGE_MS, Callback, type Interaction, Kind, TOKEN_LIFE_MS } from './interaction.ts';
import { type Message, newMessage, type Submission, write } from './message.ts';
import type { StandIn } from './stand-in.ts';
import { channelOf } from './world.ts';

const envelope = z.object({ type: z.int(), data: z.unknown().optional() });
const suggestions = z.object({ choices });
const deferral = z
  .object({ flags: z.literal([0, Flag.ephemeral], 'can only be ephemeral when deferring').nullish() })
  .nullish();

function allowedCallbacks({ action: { type, source } }: Interaction): number[] {
  if (type === Kind.autocomplete) return [Callback.choices];
  return [
    Callback.message,
    Callback.defer,
    ...(source ? [Callback.deferUpdate, Callback.update] : []),
    ...(type === Kind.modal ? [] : [Callback.modal]),
  ];
}

const replyTo = (interaction: Interaction, flags = 0) =>
  newMessage(channelOf(interaction.action.sender), flags, interaction.cause);

function publish(standIn: StandIn, interaction: Interaction, message: Message): Message {
  interaction.answer ??= message;
  standIn.emit('message', message);
  return message;
}

export function edit(
  standIn: StandIn,
  interaction: Interaction,
  message: Message,
  sent: Submission,
): Message {
  write(message, sent, standIn);
  return publish(standIn, interaction, message);
}

export function remove(standIn: StandIn, interaction: Interaction, message: Message): void {
  message.deleted = true;
  publish(standIn, interaction, message);
}

export function acknowledge(standIn: StandIn, interaction: Interaction, { json, uploads }: Submission): void {
  const age = interaction.age;
  const { source, focused } = interaction.action;
  interaction.attempts++;
  if (interaction.callback) {
    const violation = interaction.attempts > interaction.deliveries;
    throw new ApiError(400, 40060, 'Interaction has already been acknowledged.', { violation });
  }
  if (age > ACKNOWLEDGE_MS) {
    throw new ApiError(404, 10062, `Unknown interaction: acknowledged after ${Math.round(age)} ms`);
  }
  const { type, data } = check(envelope, json);
  const allowed = allowedCallbacks(interaction);
  demand(allowed.includes(type), `this interaction takes callback ${allowed.join(', ')}, not ${type}`);

  const sent = { json: data ?? {}, uploads };
  if (type === Callback.message) {
    interaction.original = edit(standIn, interaction, replyTo(interaction), sent);
  } else if (type === Callback.defer) {
    interaction.original = replyTo(interaction, (check(deferral, data)?.flags ?? 0) | Flag.loading);
    standIn.emit('message', interaction.original);
  } else if (type === Callback.modal) {
    const form = check(modal, data);
    demandUnique(
      fieldsOf(form).map(({ component }) => component.custom_id),
      'custom_id',
    );
    interaction.modal = standIn.forms.shownTo(interaction.action.sender.user, form);
  } else if (focused) {
    const offered = check(suggestions, data).choices;
    checkChoiceTypes(focused, offered);
    interaction.choices = offered;
  } else if (source) {
    if (type === Callback.update) edit(standIn, interaction, source, sent);
    interaction.original = source;
  }
  interaction.callback = type;
  interaction.acknowledgedAfter = age;
}

/** Checks that the token may be used for edits and follow-ups. */
export function checkWebhook(interaction: Interaction): void {
  if (interaction.expired || interaction.age > TOKEN_LIFE_MS) {
    throw new ApiError(401, 50027, 'Invalid Webhook Token', { violation: !interaction.expired });
  }
  if (!interaction.original) throw new ApiError(404, 10015, 'Unknown Webhook: there is no reply yet');
}

export function findMessage({ original, followUps }: Interaction, id: string): Message {
  const message = id === '@original' ? original : [original, ...followUps].find((each) => each?.id === id);
  if (!message || message.deleted) throw new ApiError(404, 10008, 'Unknown Message');
  return message;
}

export function followUp(standIn: StandIn, interaction: Interaction, sent: Submission): Message {
  const { original } = interaction;
  if (original && !original.deleted && original.body.flags & Flag.loading) {
    return edit(standIn, interaction, original, sent);
  }
  const message = edit(standIn, interaction, replyTo(interaction), sent);
  interaction.followUps.push(message);
  return message;
}
