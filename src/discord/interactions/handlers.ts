import type { APIEmbed } from 'discord.js';
import type { z } from 'zod';
import type { Message, Modal } from '../replies/message.ts';
import type { Route } from './route.ts';

export type FollowUp = (message: Message) => Promise<void>;

/** `reply` is private, `post` is for the channel, and `update` replaces the clicked message if that is private. */
export interface MessageAnswer {
  how: 'reply' | 'update' | 'post';
  message: Message;
  /** Runs once the message is out. */
  after?(followUp: FollowUp): Promise<unknown>;
}

/** A modal cannot follow a deferral, so a slow answer becomes the fallback. */
export interface ModalAnswer {
  modal: Modal;
  fallback: Message;
}

/** A bare message is a private reply. */
export type Answer = Message | MessageAnswer | ModalAnswer;

export const update = (message: Message): MessageAnswer => ({ how: 'update', message });

/** Discord's limit on a choice's name, and on its value. */
export const MAX_CHOICE_LENGTH = 100;

export interface Choice {
  name: string;
  value: string;
}

export type RawOptions = Record<string, unknown>;

export interface Command<Context> {
  /** `register`, or `playlist add`. */
  name: string;
  summary: string;
  /** What follows the name in a typical use. */
  example: string;
  options: z.ZodObject;
  run(options: RawOptions, context: Context): Promise<Answer>;
  autocomplete: Record<
    string,
    ((typed: string, context: Context, others: RawOptions) => Promise<Choice[]>) | undefined
  >;
}

export interface Attachment {
  name: string;
  size: number;
  url: string;
  /** Its media type, as Discord guessed it. */
  type?: string | null;
}

/** The message whose Apps menu was used. Discord sends its text without any privileged intent. */
export interface TargetMessage {
  content: string;
  embeds: APIEmbed[];
  /** The text in its embeds and components, and the addresses of its link buttons. */
  otherText: string;
  attachments: Attachment[];
  buttonIds: string[];
}

/** A command in the Apps menu of a message. */
export interface MessageCommand<Context> {
  /** As the menu shows it. */
  name: string;
  worksInDms: boolean;
  run(message: TargetMessage, context: Context): Promise<Answer>;
}

/** A top-level command, which is where Discord keeps permissions and contexts. */
export interface CommandGroup<Context> {
  name: string;
  summary: string;
  worksInDms: boolean;
  forManagers?: boolean;
  commands: Command<Context>[];
}

/** What came with a select or a form. */
export interface ComponentInput {
  selected: string;
  fields: Record<string, string>;
  files: Attachment[];
  /** The ids of all the components of the message that was clicked. */
  readonly buttonIds: string[];
}

export interface ComponentHandler<Context> {
  route: Pick<Route, 'name'>;
  /** Null for an id that does not parse. */
  run(id: string, context: Context, input: ComponentInput): Promise<Answer> | null;
}
