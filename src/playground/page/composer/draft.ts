// A command being filled in, and how typed text becomes its options.
import type { ChatCommand, Room } from '../../chat/protocol.ts';
import type { Option } from '../../rules/commands.ts';
import { OptionType } from '../../rules/constants.ts';
import type { Value } from '../../rules/input.ts';

export interface Entry {
  text: string;
  /** The value behind the text, once a suggestion is picked. */
  picked?: Value;
  file?: File;
}

export interface Draft {
  command: ChatCommand;
  entries: Record<string, Entry>;
  /** The option that has the focus. */
  focus: string | undefined;
}

export interface Offer {
  name: string;
  value: Value;
}

export const takesText = ({ type }: Option): boolean => type !== OptionType.attachment;

export const firstMissing = ({ command, entries }: Draft): Option | undefined =>
  command.options.find(({ name, required }) => required && !entries[name]?.text.trim());

export const emptyDraft = (command: ChatCommand): Draft => ({
  command,
  entries: {},
  focus: command.options[0]?.name,
});

/** A suggestion of the bot's loses its value, and is sent as the text that it shows. */
export function withoutPicks(draft: Draft): Draft {
  const entries = { ...draft.entries };
  for (const { name, autocomplete } of draft.command.options) {
    if (autocomplete && entries[name]) entries[name] = { text: entries[name].text };
  }
  return { ...draft, entries };
}

/** Sets an option's text. A `name:` in it moves what follows to that option, if it is still empty. */
export function typeInto(draft: Draft, name: string, text: string): Draft {
  for (const mark of text.matchAll(/(?:^|\s)([^\s:]+):/g)) {
    const next = draft.command.options.find((option) => option.name === mark[1] && takesText(option))?.name;
    if (!next || (next === name ? mark.index > 0 : draft.entries[next]?.text)) continue;
    const entries = { ...draft.entries, [name]: { text: text.slice(0, mark.index) } };
    return typeInto({ ...draft, entries }, next, text.slice(mark.index + mark[0].length));
  }
  return { ...draft, entries: { ...draft.entries, [name]: { text: text.trimStart() } }, focus: name };
}

/** Any other line is an ordinary message. */
export const isCommandLine = (line: string): boolean => line.trimStart().startsWith('/');

/** Reads a line that starts with a command's whole name. Free text goes to the first option that takes text. */
export function parseLine(commands: ChatCommand[], line: string): Draft | undefined {
  if (!isCommandLine(line)) return undefined;
  const words = line.trimStart().slice(1);
  for (const command of commands) {
    const head = new RegExp(`^${command.name.replaceAll(' ', '\\s+')}(?:\\s+|$)`, 'i').exec(words);
    if (!head) continue;
    const first = command.options.find(takesText);
    return first
      ? typeInto(emptyDraft(command), first.name, words.slice(head[0].length))
      : emptyDraft(command);
  }
  return undefined;
}

/** Commands that hold every word typed; those that start with the line come first, then matches by name. */
export function searchCommands(commands: ChatCommand[], line: string): ChatCommand[] {
  const query = line.trim().replace(/^\//, '').toLowerCase();
  const holds = (text: string) => query.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  const rank = ({ name }: ChatCommand) =>
    [name === query, name.startsWith(query), holds(name), true].indexOf(true);
  return commands
    .filter(({ name, description }) => holds(`${name} ${description}`))
    .sort((a, b) => rank(a) - rank(b));
}

/** What an option offers without asking the bot, narrowed by the text typed. */
export function fixedOffers(option: Option, room: Room, typed: string): Offer[] {
  const named = (list: Room['roles']) => list.map(({ id, name }) => ({ name, value: id }));
  const byType: Record<number, Offer[]> = {
    [OptionType.boolean]: [
      { name: 'True', value: true },
      { name: 'False', value: false },
    ],
    [OptionType.user]: named([...room.members, room.bot]),
    [OptionType.role]: named(room.roles),
  };
  const all: Offer[] = option.choices ?? byType[option.type] ?? [];
  const wanted = typed.trim().replace(/^@/, '').toLowerCase();
  const spellings = ({ name, value }: Offer) => [name.toLowerCase(), `${value}`.toLowerCase()];
  const exact = all.filter((offer) => spellings(offer).includes(wanted));
  return exact.length > 0 ? exact : all.filter(({ name }) => name.toLowerCase().includes(wanted));
}

function toValue(option: Option, room: Room, { text, picked }: Entry): Value {
  if (picked !== undefined) return picked;
  const [only, other] = fixedOffers(option, room, text);
  if (only && !other) return only.value;
  const isNumber = option.type === OptionType.integer || option.type === OptionType.number;
  // Text that fits no value is sent as it is, for the server to say what is wrong with it.
  return isNumber && Number.isFinite(Number(text)) ? Number(text) : text.trim();
}

/** The options that are filled in, files aside. */
export function valuesOf({ command, entries }: Draft, room: Room): Record<string, Value> {
  return Object.fromEntries(
    command.options.filter(takesText).flatMap((option) => {
      const entry = entries[option.name];
      return entry?.text.trim() ? [[option.name, toValue(option, room, entry)]] : [];
    }),
  );
}
