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

const MOST_TEXT = 4000;
const MOST_BUTTON_LABEL = 80;
const MOST_OPTION_TEXT = 100;
export const MOST_OPTIONS = 25;

const ACCENTS = { plain: 0x5865f2, done: 0x3ba55d, trouble: 0xf0b232 };

export interface Attached {
  name: string;
  data: Buffer;
}

export interface Message {
  container: APIContainerComponent;
  files: Attached[];
}

export type Button = APIButtonComponent;
export type Form = APIModalInteractionResponseCallbackData;

/** A string is markdown. What is false, null or empty is left out. */
export type Part = string | APIComponentInContainer | Attached | false | null | undefined;

const textDisplay = (content: string) => ({ type: ComponentType.TextDisplay, content }) as const;

/** A component can refer only to a name that Discord will not rewrite. */
const attachmentName = (name: string): string => name.replace(/[^\w.-]+/g, '_').replace(/^_?\./, 'file.');

export function card(tone: keyof typeof ACCENTS, ...parts: Part[]): Message {
  const files: Attached[] = [];
  const components = parts.flatMap((part): APIComponentInContainer[] => {
    if (!part) return [];
    if (typeof part === 'string') return [textDisplay(part)];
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
  }: { style?: 'Primary' | 'Secondary' | 'Danger'; disabled?: boolean } = {},
): Button {
  return {
    type: ComponentType.Button,
    style: ButtonStyle[style],
    label: clip(label, MOST_BUTTON_LABEL),
    custom_id: id,
    disabled,
  };
}

export const linkButton = (label: string, url: string): Button => ({
  type: ComponentType.Button,
  style: ButtonStyle.Link,
  label,
  url,
});

export function row(
  ...candidates: (Button | false | null | undefined)[]
): APIActionRowComponent<Button> | null {
  const components = candidates.filter((candidate) => !!candidate);
  return components.length > 0 ? { type: ComponentType.ActionRow, components } : null;
}

export const beside = (markdown: string, accessory: Button): APISectionComponent => ({
  type: ComponentType.Section,
  components: [textDisplay(markdown)],
  accessory,
});

export interface Option {
  label: string;
  value: string;
  description?: string;
  selected?: boolean;
}

export function select(
  id: string,
  placeholder: string,
  choices: Option[],
): APIActionRowComponent<APIStringSelectComponent> {
  const options = choices.map(({ label, value, description, selected }) => ({
    label: clip(label, MOST_OPTION_TEXT),
    value,
    ...(description && { description: clip(description, MOST_OPTION_TEXT) }),
    ...(selected && { default: true }),
  }));
  return {
    type: ComponentType.ActionRow,
    components: [{ type: ComponentType.StringSelect, custom_id: id, placeholder, options }],
  };
}

export interface Field {
  name: string;
  label: string;
  hint?: string;
  value: string;
  required: boolean;
}

export const form = (id: string, title: string, fields: Field[]): Form => ({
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
  const texts = container.components.flatMap((part) =>
    part.type === ComponentType.Section
      ? part.components
      : part.type === ComponentType.TextDisplay
        ? [part]
        : [],
  );
  return texts.reduce((sum, { content }) => sum + content.length, 0);
}

const WIDTHS = [500, 200, 120, 90, 60, 40, 25, 12];

/** Renders with names as long as Discord's limit on a message's text allows. No row is ever dropped. */
export function fitted(render: (width: number) => Message): Message {
  for (const width of WIDTHS) {
    const message = render(width);
    if (textLength(message) <= MOST_TEXT) return message;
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
