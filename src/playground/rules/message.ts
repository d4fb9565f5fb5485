import { z } from 'zod';
import { ApiError, demand, demandUnique, linkAddress, text, totalLength, whole } from './check.ts';
import { type Block, messageComponent } from './components.ts';
import { Flag, Type } from './constants.ts';
import { allowedMentions } from './mentions.ts';
import { attachedName, componentsOfType, flatten, mediaUrlOf } from './walk.ts';

export const embed = z.object({
  title: text(0, 256).nullish(),
  description: text(0, 4096).nullish(),
  url: linkAddress(2048).nullish(),
  color: whole(0, 0xffffff).nullish(),
  author: z.object({ name: text(1, 256) }).nullish(),
  footer: z.object({ text: text(1, 2048) }).nullish(),
  fields: z
    .array(z.object({ name: text(0, 256), value: text(0, 1024), inline: z.boolean().nullish() }))
    .max(25)
    .nullish(),
});

export const MAX_CONTENT_LENGTH = 2000;
const MAX_MESSAGE_BYTES = 10_000;
const SETTABLE_FLAGS = Flag.suppressEmbeds | Flag.ephemeral | Flag.silent | Flag.v2;

/** A message or an edit, as the bot sends it. */
export const draft = z.object({
  content: text(0, MAX_CONTENT_LENGTH).nullish(),
  embeds: z.array(embed).max(10).nullish(),
  components: z.array(messageComponent).nullish(),
  flags: z
    .int()
    .refine((flags) => (flags & ~SETTABLE_FLAGS) === 0, 'holds a flag that a bot cannot set')
    .nullish(),
  allowed_mentions: allowedMentions.nullish(),
  attachments: z.array(z.object({ id: z.coerce.string(), filename: text(1, 1024).nullish() })).nullish(),
});

export type Draft = z.output<typeof draft>;
export type Embed = z.output<typeof embed>;

export interface Body {
  content: string;
  embeds: Embed[];
  components: Block[];
  flags: number;
}

export const embedTexts = ({ author, title, description, fields, footer }: Embed): string[] =>
  [
    author?.name,
    title,
    description,
    ...(fields ?? []).flatMap(({ name, value }) => [name, value]),
    footer?.text,
  ].filter((part): part is string => Boolean(part));

/** The text in which a mention can ping. */
export const bodyTexts = ({ content, components }: Body): string[] => [
  ...(content ? [content] : []),
  ...componentsOfType(components, Type.text).map((display) => display.content),
];

/** With Components V2, a file shows only through a component. */
export const showsFile = ({ flags, components }: Body, name: string): boolean =>
  !(flags & Flag.v2) || flatten(components).some((item) => mediaUrlOf(item) === `attachment://${name}`);

function bytesOfStrings(value: unknown): number {
  if (typeof value === 'string') return new TextEncoder().encode(value).length;
  const inner: unknown[] = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return inner.reduce((sum: number, each) => sum + bytesOfStrings(each), 0);
}

/** The rules that span a whole message, checked on the message as an edit would leave it. */
export function checkBody(body: Body, fileNames: readonly string[]): void {
  const { content, embeds, components, flags } = body;
  const all = flatten(components);
  if (flags & Flag.v2) {
    demand(!content && embeds.length === 0, 'content and embeds cannot be used with Components V2');
    demand(all.length <= 40, `a message holds at most 40 components, not ${all.length}`);
    const length = totalLength(bodyTexts(body));
    demand(length <= 4000, `components hold at most 4000 characters of text, not ${length}`);
  } else {
    demand(
      components.every(({ type }) => type === Type.row),
      'only action rows are allowed without the Components V2 flag',
    );
    demand(components.length <= 5, 'a message holds at most 5 action rows');
    demand(totalLength(embeds.flatMap(embedTexts)) <= 6000, 'embeds hold at most 6000 characters in all');
  }
  demandUnique(
    all.flatMap((item) => ('custom_id' in item && item.custom_id ? [item.custom_id] : [])),
    'custom_id',
  );
  demandUnique(all.map(({ id }) => id).filter(Boolean), 'component id');
  demand(fileNames.length <= 10, 'a message holds at most 10 files');
  for (const item of all) {
    const url = mediaUrlOf(item);
    if (!url?.startsWith('attachment://')) continue;
    demand(fileNames.includes(attachedName(url)), `${url} is not among the attachments`);
  }
  const plainFiles = flags & Flag.v2 ? 0 : fileNames.length;
  if (!content.trim() && embeds.length + components.length + plainFiles === 0) {
    throw new ApiError(400, 50006, 'Cannot send an empty message');
  }
  const bytes = bytesOfStrings(body);
  if (bytes > MAX_MESSAGE_BYTES) {
    throw new ApiError(500, 0, `Internal Server Error: a message holds 10000 bytes, not ${bytes}`);
  }
}
