import { check, demand, tooLarge } from '../rules/check.ts';
import { Flag } from '../rules/constants.ts';
import { cleanFileName } from '../rules/file-names.ts';
import { CHANNEL_MENTIONS, commandMentionsIn, INTERACTION_MENTIONS, pingsIn } from '../rules/mentions.ts';
import { type Body, bodyTexts, checkBody, draft, embedTexts, showsFile } from '../rules/message.ts';
import type { Attachment, Attachments, Upload } from './attachments.ts';
import type { Registry } from './registry.ts';
import { snowflake } from './snowflake.ts';
import { BOT, channelOf, memberMaySend, type Sender, type User } from './world.ts';

const VERSIONS_KEPT = 100;

/** The interaction that a message answers. */
export interface Cause {
  id: string;
  type: number;
  sender: Sender;
  /** Such as `playlist add`. */
  command?: string | undefined;
  /** The message whose Apps menu had the command. */
  targetId?: string | undefined;
}

export interface Message {
  readonly id: string;
  readonly channelId: string;
  readonly author: User;
  readonly cause: Cause | undefined;
  readonly createdAt: number;
  editedAt?: number;
  deleted?: boolean;
  /** Hidden by its member, which the bot cannot tell. */
  dismissed?: boolean;
  body: Body;
  /** The message that this one forwards. */
  forwarded?: Body;
  files: Attachment[];
  /** The body after each of the latest writes. */
  readonly versions: Body[];
  /** Whom any version would have pinged. */
  pinged: string[];
  /** The users whom every viewer's app knows. A mention of anyone else may show as a raw id. */
  known: string[];
  /** What each member last picked in each select, until the message is edited. */
  readonly heldChoices: Map<string, string[]>;
}

/** A request's JSON, and its files by their number in the form. */
export interface Submission {
  json: unknown;
  uploads: Map<string, Upload>;
}

export const newMessage = (channelId: string, flags: number, cause?: Cause): Message => ({
  id: snowflake(),
  channelId,
  author: BOT,
  cause,
  createdAt: Date.now(),
  body: { content: '', embeds: [], components: [], flags },
  files: [],
  versions: [],
  pinged: [],
  known: [],
  heldChoices: new Map(),
});

/** A member's own message. The bot has no intent for these, so it sees one only through the Apps menu. */
export function memberMessage(
  sender: Sender,
  content: string,
  embeds: Body['embeds'] = [],
  files: Attachment[] = [],
): Message {
  const pinged = pingsIn(content, CHANNEL_MENTIONS);
  const body = { content, embeds, components: [], flags: 0 };
  return {
    ...newMessage(channelOf(sender), 0),
    author: sender.user,
    body,
    files,
    versions: [body],
    pinged,
    known: pinged,
  };
}

interface Surroundings {
  commands: Registry;
  attachments: Attachments;
  attachmentSizeLimit: number;
  /** Records a mistake that Discord lets pass in silence. */
  violate(reason: string): void;
}

/** Discord accepts any mention, but one that names no command leads nowhere. */
function checkCommandMentions(body: Body, around: Surroundings): void {
  const texts = [...bodyTexts(body), ...body.embeds.flatMap(embedTexts)];
  for (const { name, id } of texts.flatMap(commandMentionsIn)) {
    const root = around.commands.runnable.get(name)?.root;
    if (!root) around.violate(`</${name}:${id}> mentions no command that can be run`);
    else if (root.id !== id) around.violate(`</${name}:${id}> lacks the id of /${root.name}, ${root.id}`);
  }
}

/** Writes a first version or an edit into the message, or throws and leaves it as it was. */
export function write(message: Message, { json, uploads }: Submission, around: Surroundings): void {
  const sent = check(draft, json);
  const old = message.body;
  const isLoading = Boolean(old.flags & Flag.loading);
  const isNew = !isLoading && message.versions.length === 0;
  const asked = sent.flags ?? 0;
  const mayHide = isNew && message.cause;
  const body: Body = {
    content: sent.content === undefined ? old.content : (sent.content ?? ''),
    embeds: sent.embeds === undefined ? old.embeds : (sent.embeds ?? []),
    components: sent.components === undefined ? old.components : (sent.components ?? []),
    flags: (old.flags & (Flag.ephemeral | Flag.v2)) | (mayHide ? asked : asked & ~Flag.ephemeral),
  };

  const listed = new Map(sent.attachments?.map(({ id, filename }) => [id, filename]));
  const kept = message.files.filter(({ id }) => !sent.attachments || listed.has(id));
  const added = [...uploads].map(([id, upload]) => ({
    ...upload,
    name: cleanFileName(listed.get(id) ?? upload.name),
  }));
  for (const id of listed.keys()) {
    demand(uploads.has(id) || kept.some((file) => file.id === id), `attachment ${id} was not uploaded`);
  }
  if (added.some(({ data }) => data.length > around.attachmentSizeLimit)) throw tooLarge();
  checkBody(body, [...kept.map(({ filename }) => filename), ...added.map(({ name }) => name)]);

  const ephemeral = Boolean(body.flags & Flag.ephemeral);
  if (asked & Flag.ephemeral && !ephemeral) around.violate('a public message cannot be made ephemeral');
  const sender = message.cause?.sender;
  if (isNew && !ephemeral && sender && !memberMaySend(sender)) {
    around.violate('a message was posted for a member who may not send any here');
  }
  for (const { name } of added) {
    if (!showsFile(body, name)) around.violate(`no component shows the file ${name}`);
  }
  checkCommandMentions(body, around);
  const allowed = sent.allowed_mentions ?? (message.cause ? INTERACTION_MENTIONS : CHANNEL_MENTIONS);
  message.pinged = [...new Set([...message.pinged, ...pingsIn(bodyTexts(body).join('\n'), allowed)])];
  message.known = [...message.pinged, ...(ephemeral && sender ? [sender.user.id, ...sender.user.known] : [])];
  message.heldChoices.clear();
  message.files = [
    ...kept,
    ...added.map((file) => around.attachments.add(file, message.channelId, ephemeral)),
  ];
  message.body = body;
  if (message.versions.length > 0) message.editedAt = Date.now();
  if (message.versions.push(body) > VERSIONS_KEPT) message.versions.shift();
}
