import { z } from 'zod';
import { characterCount, check, demand, demandUnique, text, whole } from './check.ts';
import { OptionType } from './constants.ts';

const name = z
  .string()
  .regex(/^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u, 'must be 1 to 32 letters, digits or -_')
  .refine((value) => value === value.toLowerCase(), 'must be lowercase');
const translations = (value: z.ZodString) => z.record(z.string(), value).nullish();
const naming = {
  name,
  description: text(1, 100),
  name_localizations: translations(name),
  description_localizations: translations(text(1, 100)),
};

export const choices = z
  .array(
    z.object({
      name: text(1, 100),
      name_localizations: translations(text(1, 100)),
      value: z.union([text(0, 100), z.number()]),
    }),
  )
  .max(25);

const optionFields = z.object({
  ...naming,
  type: z.literal(Object.values(OptionType), 'is no option type, or one that the playground lacks'),
  required: z.boolean().nullish(),
  autocomplete: z.boolean().nullish(),
  choices: choices.nullish(),
  min_value: z.number().nullish(),
  max_value: z.number().nullish(),
  min_length: whole(0, 6000).nullish(),
  max_length: whole(1, 6000).nullish(),
  file_types: z.array(z.string()).max(10).nullish(),
});

export interface Option extends z.output<typeof optionFields> {
  options?: Option[] | null | undefined;
}

const options: z.ZodType<Option[]> = z.lazy(() =>
  z.array(optionFields.extend({ options: options.nullish() })).max(25),
);

export const MESSAGE_COMMAND = 3;

const slashCommand = z.object({
  ...naming,
  type: z.literal(1, 'must be 1 or 3: the playground has only slash and message commands').nullish(),
  options: options.nullish(),
  default_member_permissions: z.coerce.string().regex(/^\d+$/).nullish(),
  contexts: z.array(whole(0, 2)).min(1).nullish(),
  integration_types: z.array(whole(0, 1)).min(1).nullish(),
  nsfw: z.boolean().nullish(),
});

const messageCommand = slashCommand.extend({
  type: z.literal(MESSAGE_COMMAND),
  name: text(1, 32),
  description: z.literal('', 'must be empty for a message command').default(''),
  options: z.tuple([], 'must be empty for a message command').nullish(),
});

export type Choice = z.output<typeof choices>[number];
export type Command = z.output<typeof slashCommand> | z.output<typeof messageCommand>;

export const isBranch = ({ type }: Option): boolean => type <= OptionType.group;

export function checkChoiceTypes({ name, type }: Option, offered: readonly Choice[]): void {
  const fits = ({ value }: Choice) =>
    type === OptionType.integer
      ? Number.isSafeInteger(value)
      : typeof value === (type === OptionType.string ? 'string' : 'number');
  demand(offered.every(fits), `a choice's value does not have the type of the option ${name}`);
}

function checkValueOption(option: Option, path: string): void {
  const isText = option.type === OptionType.string;
  const isNumber = option.type === OptionType.integer || option.type === OptionType.number;
  const hasChoices = Boolean(option.choices?.length);
  demand(!option.options?.length, `${path} cannot have options of its own`);
  demand(!(hasChoices && option.autocomplete), `${path} cannot have both choices and autocomplete`);
  demand(isText || isNumber || !(hasChoices || option.autocomplete), `${path} cannot offer choices`);
  demand(isText || (option.min_length ?? option.max_length) == null, `${path} cannot have a length`);
  demand(isNumber || (option.min_value ?? option.max_value) == null, `${path} cannot have a range`);
  checkChoiceTypes(option, option.choices ?? []);
}

function checkOptions(options: readonly Option[], path: string, parent?: Option['type']): void {
  demandUnique(
    options.map((option) => option.name),
    `in ${path}, the name`,
  );
  const branches = options.filter(isBranch).length;
  demand(branches === 0 || branches === options.length, `${path} mixes subcommands and plain options`);
  demand(parent !== OptionType.subcommand || branches === 0, `${path} nests too deep`);
  demand(
    parent !== OptionType.group || options.every(({ type }) => type === OptionType.subcommand),
    `${path} is a group, and may hold only subcommands`,
  );
  for (const [index, option] of options.entries()) {
    const here = `${path} ${option.name}`;
    demand(!option.required || !isBranch(option), `${here} is a subcommand, and cannot be required`);
    demand(
      !option.required || index === 0 || Boolean(options[index - 1]?.required),
      `${here} is required, and must come before the optional options`,
    );
    if (isBranch(option)) checkOptions(option.options ?? [], here, option.type);
    else checkValueOption(option, here);
  }
}

const longest = (original: string, translated?: Record<string, string> | null) =>
  Math.max(...[original, ...Object.values(translated ?? {})].map(characterCount));

function sizeOf(node: Command | Option): number {
  const offered = 'choices' in node ? (node.choices ?? []) : [];
  return [
    longest(node.name, node.name_localizations),
    longest(node.description, node.description_localizations),
    ...offered.map(
      (choice) => longest(choice.name, choice.name_localizations) + characterCount(`${choice.value}`),
    ),
    ...(node.options ?? []).map(sizeOf),
  ].reduce((sum, size) => sum + size);
}

export function checkCommands(body: unknown): Command[] {
  const commands = check(z.array(z.looseObject({})).max(100), body).map((each) =>
    each.type === MESSAGE_COMMAND ? check(messageCommand, each) : check(slashCommand, each),
  );

  demandUnique(
    commands.map((each) => each.name),
    'the command name',
  );
  for (const each of commands) {
    checkOptions(each.options ?? [], `/${each.name}`);
    demand(sizeOf(each) <= 8000, `/${each.name} has more than 8000 characters in all`);
  }
  return commands;
}
