import { parse } from 'node:path';
import anyAscii from 'any-ascii';
import type {
  APIActionRowComponent,
  APIButtonComponent,
  APIComponentInContainer,
  APIContainerComponent,
  APIModalInteractionResponseCallbackData,
  APISectionComponent,
  APIStringSelectComponent,
} from 'discord.js';
import { ButtonStyle, ComponentType, MessageFlags, TextInputStyle } from 'discord.js';
import { clip } from './text.ts';

const MAX_TEXT = 4000;
/** Discord answers 500 from about 10,000 bytes: https://github.com/discord/discord-api-docs/issues/8554 */
const MAX_BYTES = 9500;
const BYTES_PER_OBJECT = 12;
const MIN_OPTION_LABEL = 50;
const MAX_BUTTON_LABEL = 80;
const MAX_OPTION_TEXT = 100;
export const MAX_OPTIONS = 25;

const ACCENTS = { plain: 0x5865f2, done: 0x3ba55d, trouble: 0xf0b232 };

export interface MessageFile {
  name: string;
  data: Buffer;
}

export interface Message {
  container: APIContainerComponent;
  files: MessageFile[];
}

export type Button = APIButtonComponent;
export type Modal = APIModalInteractionResponseCallbackData;

/** A string is markdown. What is false, null or empty is left out. */
export type CardPart =
  string | APIComponentInContainer | MessageFile | Illustrated | false | null | undefined;

/** A component that shows a file of the message's. */
interface Illustrated {
  component: APIComponentInContainer;
  picture: MessageFile;
}

const textDisplay = (content: string) => ({ type: ComponentType.TextDisplay, content }) as const;

/** A component can refer only to a name that Discord will not clean: ASCII, with no sign at either end. */
function attachmentName(name: string): string {
  const { name: base, ext } = parse(name);
  const words = anyAscii(base)
    .replace(/['`]/g, '')
    .match(/[a-z\d]+/gi);
  return (words?.join('-') ?? 'file') + ext;
}

export function card(tone: keyof typeof ACCENTS, ...parts: CardPart[]): Message {
  const files: MessageFile[] = [];
  const components = parts.flatMap((part): APIComponentInContainer[] => {
    if (!part) return [];
    if (typeof part === 'string') return [textDisplay(part)];
    if ('picture' in part) {
      files.push(part.picture);
      return [part.component];
    }
    if (!('data' in part)) return [part];
    const name = attachmentName(part.name);
    files.push({ name, data: part.data });
    return [{ type: ComponentType.File, file: { url: `attachment://${name}` } }];
  });
  return { container: { type: ComponentType.Container, accent_color: ACCENTS[tone], components }, files };
}

export function button(
  label: string,
  id: string,
  {
    style = 'Secondary',
    disabled = false,
  }: { style?: 'Primary' | 'Secondary' | 'Success' | 'Danger'; disabled?: boolean } = {},
): Button {
  return {
    type: ComponentType.Button,
    style: ButtonStyle[style],
    label: clip(label, MAX_BUTTON_LABEL),
    custom_id: id,
    disabled,
  };
}

/** Null for a host without a dot, such as one on a home network, for which Discord refuses the whole message. */
export const linkButton = (label: string, url: string): Button | null =>
  /\.[^.]/.test(new URL(url).hostname)
    ? { type: ComponentType.Button, style: ButtonStyle.Link, label, url }
    : null;

export function row(
  ...candidates: (Button | false | null | undefined)[]
): APIActionRowComponent<Button> | null {
  const components = candidates.filter((candidate) => !!candidate);
  return components.length > 0 ? { type: ComponentType.ActionRow, components } : null;
}

export const section = (markdown: string, accessory: Button): APISectionComponent => ({
  type: ComponentType.Section,
  components: [textDisplay(markdown)],
  accessory,
});

/** The text with a small picture beside it, if there is one. Discord fetches an address, not the bot. */
export function withPicture(
  markdown: string,
  picture: string | MessageFile | null,
  description: string,
): CardPart {
  if (picture === null) return markdown;
  const url = typeof picture === 'string' ? new URL(picture).href : `attachment://${picture.name}`;
  const component: APISectionComponent = {
    type: ComponentType.Section,
    components: [textDisplay(markdown)],
    accessory: { type: ComponentType.Thumbnail, media: { url }, description },
  };
  return typeof picture === 'string' ? component : { component, picture };
}

export interface SelectOption {
  label: string;
  value: string;
  description?: string;
  selected?: boolean;
}

export function select(
  id: string,
  placeholder: string,
  choices: SelectOption[],
): APIActionRowComponent<APIStringSelectComponent> {
  const options = choices.map(({ label, value, description, selected }) => ({
    label: clip(label, MAX_OPTION_TEXT),
    value,
    ...(description && { description: clip(description, MAX_OPTION_TEXT) }),
    ...(selected && { default: true }),
  }));
  return {
    type: ComponentType.ActionRow,
    components: [{ type: ComponentType.StringSelect, custom_id: id, placeholder, options }],
  };
}

export interface ModalField {
  name: string;
  label: string;
  hint?: string;
  value: string;
  required: boolean;
}

export const modal = (id: string, title: string, fields: ModalField[]): Modal => ({
  custom_id: id,
  title,
  components: fields.map(({ name, label, hint, value, required }) => ({
    type: ComponentType.Label,
    label,
    ...(hint && { description: hint }),
    component: {
      type: ComponentType.TextInput,
      custom_id: name,
      style: TextInputStyle.Short,
      required,
      ...(value && { value }),
    },
  })),
});

function textLength({ container }: Message): number {
  return container.components
    .flatMap<APIComponentInContainer>((part) =>
      part.type === ComponentType.Section ? part.components : part,
    )
    .reduce((sum, part) => sum + (part.type === ComponentType.TextDisplay ? part.content.length : 0), 0);
}

/** The UTF-8 bytes of every string, and what Discord adds for each component and option. */
function bytesOf(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value);
  if (typeof value !== 'object' || value === null) return 0;
  const inner: unknown[] = Object.values(value);
  return inner.reduce(
    (sum: number, each) => sum + bytesOf(each),
    Array.isArray(value) ? 0 : BYTES_PER_OBJECT,
  );
}

function withShortOptions(part: APIComponentInContainer, width: number): APIComponentInContainer {
  const menu = part.type === ComponentType.ActionRow ? part.components[0] : undefined;
  if (menu?.type !== ComponentType.StringSelect) return part;
  const options = menu.options.map((option) => ({
    ...option,
    label: clip(option.label, Math.max(width, MIN_OPTION_LABEL)),
    ...(option.description && { description: clip(option.description, width) }),
  }));
  return { type: ComponentType.ActionRow, components: [{ ...menu, options }] };
}

type Render = (width: number) => Message;

/** The message with its names and its selects' options cut to `width`, or null if Discord would refuse that. */
export function fitAtWidth(width: number, render: Render): Message | null {
  const { container, files } = render(width);
  const components = container.components.map((part) => withShortOptions(part, width));
  const message = { container: { ...container, components }, files };
  return textLength(message) <= MAX_TEXT && bytesOf(message.container) <= MAX_BYTES ? message : null;
}

const WIDTHS = [500, 200, 120, 90, 60, 40, 25, 12];

/** Renders with names as long as Discord's limits on a message allow. No row is ever dropped. */
export function fitToLimits(render: Render): Message {
  for (const width of WIDTHS) {
    const message = fitAtWidth(width, render);
    if (message) return message;
  }
  throw new RangeError('A message is too long even with its names cut short.');
}

/** What discord.js takes to send the message, or to replace one with it. */
export const payloadOf = ({ container, files }: Message) => ({
  // With `toJSON`, discord.js takes it as it is rather than rewrite every key.
  components: [{ toJSON: () => container }],
  files: files.map(({ name, data }) => ({ name, attachment: data })),
  flags: MessageFlags.IsComponentsV2 as const,
  allowedMentions: { parse: [] },
});
