import { z } from 'zod';
import { linkAddress, text, whole } from './check.ts';
import { ButtonStyle, Type } from './constants.ts';

// biome-ignore lint/complexity/useRegexLiterals: the compiler's target has no literal with the v flag
const EMOJI = new RegExp('^\\p{RGI_Emoji}$', 'v');

const emoji = z
  .object({ id: z.string().nullish(), name: z.string().nullish() })
  .refine(
    ({ id, name }) => Boolean(id) || EMOJI.test(name ?? '') || EMOJI.test(`${name}\uFE0F`),
    'is not an emoji',
  );
const customId = text(1, 100);
const component = <const T extends number, S extends z.ZodRawShape>(type: T, shape: S) =>
  z.object({ type: z.literal(type), id: z.int().nullish(), ...shape });

const button = component(Type.button, {
  style: whole(1, 5),
  label: text(1, 80).nullish(),
  emoji: emoji.nullish(),
  custom_id: customId.nullish(),
  url: linkAddress(512).nullish(),
  disabled: z.boolean().nullish(),
})
  .refine(({ label, emoji }) => label || emoji, 'needs a label or an emoji')
  .refine(
    ({ style, url, custom_id }) => (style === ButtonStyle.link ? url && !custom_id : custom_id && !url),
    'needs a url if it is a link button, else a custom_id, and never both',
  );

const selectOption = z.object({
  label: text(1, 100),
  value: text(1, 100),
  description: text(0, 100).nullish(),
  emoji: emoji.nullish(),
  default: z.boolean().nullish(),
});

const select = component(Type.select, {
  custom_id: customId,
  placeholder: text(0, 150).nullish(),
  options: z.array(selectOption).min(1).max(25),
  min_values: whole(0, 25).nullish(),
  max_values: whole(1, 25).nullish(),
  required: z.boolean().nullish(),
  disabled: z.boolean().nullish(),
})
  .refine(
    ({ options }) => new Set(options.map(({ value }) => value)).size === options.length,
    'has two options with the same value',
  )
  .refine(
    ({ options, min_values, max_values }) =>
      (min_values ?? 1) <= (max_values ?? 1) && (max_values ?? 1) <= options.length,
    'needs min_values <= max_values <= the number of options',
  )
  .refine(
    ({ options, max_values }) => options.filter((option) => option.default).length <= (max_values ?? 1),
    'has more default options than max_values',
  );

const row = component(Type.row, {
  components: z
    .array(z.discriminatedUnion('type', [button, select]))
    .min(1)
    .max(5)
    .refine(
      (items) => items.length === 1 || items.every(({ type }) => type === Type.button),
      'must be buttons, or one select alone',
    ),
});

const textDisplay = component(Type.text, { content: text(1, 4000) });
const thumbnail = component(Type.thumbnail, {
  media: z.object({ url: text(1, 2048) }),
  description: text(0, 1024).nullish(),
});
const section = component(Type.section, {
  components: z.array(textDisplay).min(1).max(3),
  accessory: z.discriminatedUnion('type', [button, thumbnail]),
});
const file = component(Type.file, {
  file: z.object({
    url: z
      .string()
      .regex(/^attachment:\/\/[\w.-]+$/, 'must be attachment:// and ASCII letters, digits or _.-'),
  }),
});
const separator = component(Type.separator, {
  divider: z.boolean().nullish(),
  spacing: whole(1, 2).nullish(),
});

const blocks = [row, textDisplay, section, file, separator] as const;
const misplaced = { error: 'is not allowed here, or is a component that the playground lacks' };
const container = component(Type.container, {
  accent_color: whole(0, 0xffffff).nullish(),
  components: z.array(z.discriminatedUnion('type', blocks, misplaced)).min(1),
});

export const messageComponent = z.discriminatedUnion('type', [container, ...blocks], misplaced);

const textInput = component(Type.textInput, {
  custom_id: customId,
  style: whole(1, 2),
  label: z.null('belongs on the Label around the input').optional(),
  min_length: whole(0, 4000).nullish(),
  max_length: whole(1, 4000).nullish(),
  required: z.boolean().nullish(),
  value: text(0, 4000).nullish(),
  placeholder: text(0, 100).nullish(),
}).refine(
  ({ value, min_length, max_length }) =>
    (min_length ?? 0) <= (max_length ?? 4000) &&
    (!value || text(min_length ?? 0, max_length ?? 4000).safeParse(value).success),
  'needs min_length <= the length of its value <= max_length',
);

const fileUpload = component(Type.fileUpload, {
  custom_id: customId,
  min_values: whole(0, 10).nullish(),
  max_values: whole(1, 10).nullish(),
  required: z.boolean().nullish(),
});

const label = component(Type.label, {
  label: text(1, 45),
  description: text(1, 100).nullish(),
  component: z
    .discriminatedUnion('type', [textInput, select, fileUpload], misplaced)
    .refine((input) => !('disabled' in input && input.disabled), 'cannot be disabled in a modal')
    .refine(
      (input) => input.type === Type.textInput || input.min_values !== 0 || input.required === false,
      'cannot be required while min_values is 0',
    ),
});

export const modal = z.object({
  custom_id: customId,
  title: text(1, 45),
  components: z
    .array(z.discriminatedUnion('type', [label, textDisplay], misplaced))
    .min(1)
    .max(5),
});

export type Button = z.output<typeof button>;
export type Select = z.output<typeof select>;
export type Label = z.output<typeof label>;
export type Modal = z.output<typeof modal>;
export type Block = z.output<typeof messageComponent>;
export type Component = Block | Button | Select | z.output<typeof thumbnail>;
