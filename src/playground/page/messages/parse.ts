import { rulesExtended, SimpleMarkdown } from 'discord-markdown-parser';
import { nameToEmoji } from 'gemoji';

type Rule = NonNullable<Parameters<typeof SimpleMarkdown.parserFor>[0][string]>;

const { heading, emoji, slashCommand } = rulesExtended as Record<
  'heading' | 'emoji' | 'slashCommand',
  Extract<Rule, { match: unknown }>
>;

/** The library's rules, and two habits of Discord's app that it lacks. */
const parser = SimpleMarkdown.parserFor({
  ...rulesExtended,
  heading: {
    ...heading,
    match(source, state, previous) {
      const found = heading.match(source, state, previous);
      // Trailing signs go before escapes are read, so a backslash does not save one.
      if (found?.[2]) found[2] = found[2].replace(/(?<=.)#*\s*$/, '');
      return found;
    },
  },
  slashCommand: {
    ...slashCommand,
    // The library matches a mention without a name, and then throws.
    match: (source, state, previous) =>
      source.startsWith('</:') ? null : slashCommand.match(source, state, previous),
  },
  shortcode: {
    order: emoji.order,
    match(source) {
      const found = /^:([\w+-]+):/.exec(source);
      return found && Object.hasOwn(nameToEmoji, found[1] ?? '') ? found : null;
    },
    parse: ([, name = '']) => ({ type: 'text', content: nameToEmoji[name] }),
  },
});

export const parseMarkdown = (source: string) => parser(source, { inline: true });

export type MarkdownNode = ReturnType<typeof parseMarkdown>[number];
