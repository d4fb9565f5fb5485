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
import { clip } from '../../support/clip.ts';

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

/** A form that asks only for files. */
export const fileModal = (
  id: string,
  title: string,
  { label, hint, maxFiles }: { label: string; hint: string; maxFiles: number },
): Modal => ({
  custom_id: id,
  title,
  components: [
    {
      type: ComponentType.Label,
      label,
      description: hint,
      component: { type: ComponentType.FileUpload, custom_id: 'files', max_values: maxFiles },
    },
  ],
});

/** What discord.js takes to send the message, or to replace one with it. */
export const payloadOf = ({ container, files }: Message) => ({
  // With `toJSON`, discord.js takes it as it is rather than rewrite every key.
  components: [{ toJSON: () => container }],
  files: files.map(({ name, data }) => ({ name, attachment: data })),
  flags: MessageFlags.IsComponentsV2 as const,
  allowedMentions: { parse: [] },
});
