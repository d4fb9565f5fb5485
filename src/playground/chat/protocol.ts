// What the page and its server say to each other.
import { z } from 'zod';
import type { Choice, Option } from '../rules/commands.ts';
import { type Modal, messageComponent } from '../rules/components.ts';
import { embed } from '../rules/message.ts';

const place = z.enum(['server', 'dm']);
const snowflake = z.string().regex(/^\d{17,20}$/);

const message = z.object({
  id: snowflake,
  /** Of two copies of a message, the one with the greater revision is the newer. */
  revision: snowflake,
  place,
  /** Absent from the bot's messages. */
  authorId: snowflake.optional(),
  createdAt: z.number(),
  edited: z.boolean(),
  deleted: z.boolean(),
  cause: z
    .object({
      memberId: snowflake,
      type: z.int(),
      command: z.string().optional(),
      targetId: snowflake.optional(),
    })
    .optional(),
  body: z.object({
    content: z.string(),
    embeds: z.array(embed),
    components: z.array(messageComponent),
    flags: z.int(),
  }),
  files: z.array(z.object({ name: z.string(), size: z.number(), path: z.string() })),
  pinged: z.array(z.string()),
  /** Absent from what a tab kept of an older version's chat. */
  known: z.array(z.string()).optional(),
});

const values = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

const action = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('post'), content: z.string(), files: z.array(z.string()).max(10).optional() }),
  z.object({ kind: z.literal('run'), command: z.string(), values }),
  z.object({ kind: z.literal('suggest'), command: z.string(), option: z.string(), values }),
  // The whole message comes along, since it may be from before a restart.
  z.object({ kind: z.literal('use'), message, customId: z.string(), values: z.array(z.string()).optional() }),
  z.object({ kind: z.literal('runOnMessage'), command: z.string(), message }),
  z.object({
    kind: z.literal('submit'),
    token: z.string(),
    fields: z.record(z.string(), z.array(z.string())),
  }),
  z.object({ kind: z.literal('dismiss'), message }),
]);

export const request = z.object({ memberId: z.string(), place, action });
export const voiceRequest = z.object({ memberId: snowflake, joined: z.boolean() });

export type Place = z.output<typeof place>;
export type ChatMessage = z.output<typeof message>;
export type ChatAction = z.output<typeof action>;
export type ChatRequest = z.output<typeof request>;

export interface Outcome {
  message?: ChatMessage;
  form?: { token: string; modal: Modal };
  choices?: Choice[];
}

export interface Named {
  id: string;
  name: string;
}

export interface ChatCommand {
  name: string;
  description: string;
  options: Option[];
  /** Why this member cannot run it in a place. */
  barred: Record<Place, string | undefined>;
}

/** Everything but the messages, as one member sees it. */
export interface Room {
  startedAt: number;
  memberId: string;
  guildName: string;
  channelId: string;
  /** The voice channel, and who is in it. */
  voice: Named & { userIds: string[] };
  bot: Named & { online: boolean };
  members: (Named & { note: string })[];
  roles: Named[];
  commands: ChatCommand[];
  messageCommands: Pick<ChatCommand, 'name' | 'barred'>[];
}

export type ChatEvent =
  | { room: Room; messages?: ChatMessage[] }
  | { message: ChatMessage }
  | { violation: string }
  /** An Opus frame that the member hears, in base64. */
  | { audio: string };
