import { type MarkdownNode as Node, parseMarkdown } from '../../../src/playground/page/messages/parse.ts';
import { type Body, bodyTexts, embedTexts } from '../../../src/playground/rules/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';

export const sourcesOf = (body: Body) => [...bodyTexts(body), ...body.embeds.flatMap(embedTexts)];

function roleName(standIn: StandIn, id: string) {
  return [...standIn.guilds.values()].find(({ roles }) => roles.has(id))?.roles.get(id)?.name;
}

function voiceChannelName(standIn: StandIn, id: string) {
  return [...standIn.guilds.values()]
    .find(({ voiceChannels }) => voiceChannels.has(id))
    ?.voiceChannels.get(id)?.name;
}

function plain(standIn: StandIn, known: string[], node: Node): string {
  const inner = () =>
    Array.isArray(node.content)
      ? node.content.map((child) => plain(standIn, known, child)).join('')
      : node.content;
  switch (node.type) {
    case 'br':
    case 'newline':
      return '\n';
    case 'heading':
    case 'subtext':
      return `${inner()}\n`;
    case 'user':
      return known.includes(node.id) ? `@${standIn.users.get(node.id)?.name}` : `<@${node.id}>`;
    case 'role':
      return `@${roleName(standIn, node.id) ?? 'unknown-role'}`;
    case 'channel':
      return `#${voiceChannelName(standIn, node.id) ?? 'music'}`;
    case 'everyone':
    case 'here':
      return `@${node.type}`;
    case 'slashCommand':
      return `/${node.fullName}`;
    case 'timestamp':
      return new Date(node.timestamp * 1000).toISOString();
    case 'twemoji':
      return node.name;
    case 'emoji':
      return `:${node.name}:`;
    default:
      return inner() ?? '';
  }
}

/** The message as a member reads it, without the labels of buttons and selects. Times show in ISO form. */
export const textOf = (standIn: StandIn, body: Body, known: string[] = []) =>
  sourcesOf(body)
    .map((source) =>
      parseMarkdown(source)
        .map((node) => plain(standIn, known, node))
        .join('')
        .trimEnd(),
    )
    .join('\n');

const targets = (nodes: Node[]): string[] =>
  nodes.flatMap((node) => {
    if (node.type === 'link') return [node.target];
    return Array.isArray(node.content) ? targets(node.content) : [];
  });

export const maskedLinksOf = (body: Body) =>
  sourcesOf(body).flatMap((source) => targets(parseMarkdown(source)));
