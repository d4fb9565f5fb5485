import { type ComponentChildren, createContext, h } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { type Chat, memberName, useChat } from '../chat.ts';
import { Icon } from '../icons.tsx';
import { type MarkdownNode as Node, parseMarkdown } from './parse.ts';
import { Timestamp } from './timestamp.tsx';

/** The users whose mentions show as names, besides the viewer. */
export const KnownUsers = createContext<string[]>([]);

type Reader = Chat & { known: string[] };

const TAGS: Record<string, string> = {
  strong: 'strong',
  em: 'em',
  underline: 'u',
  strikethrough: 's',
  inlineCode: 'code',
  codeBlock: 'pre',
  blockQuote: 'blockquote',
  subtext: 'small',
};

function mentionText({ room, known }: Reader, node: Node): string | undefined {
  if (node.type === 'user') {
    return [room.memberId, ...known].includes(node.id) ? `@${memberName(room, node.id)}` : `<@${node.id}>`;
  }
  if (node.type === 'role') return `@${room.roles.find(({ id }) => id === node.id)?.name ?? 'unknown-role'}`;
  if (node.type === 'channel') return node.id === room.channelId ? '#music' : '#unknown';
  return node.type === 'everyone' || node.type === 'here' ? `@${node.type}` : undefined;
}

function show(chat: Reader, node: Node): ComponentChildren {
  const inner = Array.isArray(node.content) ? node.content.map((child) => show(chat, child)) : node.content;
  const tag = TAGS[node.type];
  if (tag) return h(tag, null, inner);
  if (node.type === 'channel' && node.id === chat.room.voice.id) {
    return (
      <span class="mention">
        <Icon name="speaker" />
        {chat.room.voice.name}
      </span>
    );
  }
  const mention = mentionText(chat, node);
  if (mention) return <span class="mention">{mention}</span>;
  switch (node.type) {
    case 'br':
    case 'newline':
      return '\n';
    case 'heading':
      return h(`h${node.level + 2}`, null, inner);
    case 'link':
    case 'url':
    case 'autolink':
      if (!/^https?:\/\//i.test(node.target))
        return node.type === 'link' ? ['[', inner, `](${node.target})`] : inner;
      return (
        <a href={node.target} title={node.target} target="_blank" rel="noreferrer">
          {inner}
        </a>
      );
    case 'slashCommand':
      return (
        <button type="button" class="mention" onClick={() => chat.compose(`/${node.fullName}`)}>
          /{node.fullName}
        </button>
      );
    case 'timestamp':
      return <Timestamp seconds={Number(node.timestamp)} style={node.format} />;
    case 'spoiler':
      return <span class="spoiler">{inner}</span>;
    case 'twemoji':
      return node.name;
    case 'emoji':
      return `:${node.name}:`;
    default:
      return inner;
  }
}

/** The parser knows no lists, so bullets are drawn beforehand, outside code blocks. */
const withBullets = (source: string) =>
  source.replace(/```[\s\S]*?```|^( *)[-*] (?=\S)/gm, (match, indent) =>
    indent === undefined ? match : `${indent}• `,
  );

/** Builds elements, never HTML, so that text stays text. */
export function Markdown({ source }: { source: string }) {
  const chat = { ...useChat(), known: useContext(KnownUsers) };
  const nodes = useMemo(() => parseMarkdown(withBullets(source)), [source]);
  return <div class="markdown">{nodes.map((node) => show(chat, node))}</div>;
}
