import type { ChatMessage } from '../../chat/protocol.ts';
import type { Component } from '../../rules/components.ts';
import { Type } from '../../rules/constants.ts';
import type { Embed } from '../../rules/message.ts';
import { attachedName } from '../../rules/walk.ts';
import { Icon } from '../icons.tsx';
import { MessageButton, MessageSelect, type Use } from './controls.tsx';
import { Markdown } from './markdown.tsx';

type Files = ChatMessage['files'];

const accent = (color: number | null | undefined) =>
  color == null ? {} : { borderLeft: `4px solid #${color.toString(16).padStart(6, '0')}` };

function sizeText(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < 1024 ** 2 ? `${(bytes / 1024).toFixed(1)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}

export function FileCard({ name, files }: { name: string; files: Files }) {
  const file = files.find((each) => each.name === name);
  if (!file) return <small class="file">{name} is no longer available.</small>;
  return (
    <a class="file" href={file.path} download={name}>
      <Icon name="file" />
      <span>
        {name}
        <small>{sizeText(file.size)}</small>
      </span>
      <Icon name="download" />
    </a>
  );
}

/** Only an uploaded picture shows, since the page loads nothing from outside. */
function Thumbnail({
  url,
  description,
  files,
}: {
  url: string;
  description: string | null | undefined;
  files: Files;
}) {
  const file = files.findLast(({ name }) => url === `attachment://${name}`);
  const label = description ?? 'Image';
  return file ? (
    <img class="thumbnail" src={file.path} alt={label} />
  ) : (
    <span class="thumbnail">{label}</span>
  );
}

export const EmbedCard = ({ embed }: { embed: Embed }) => (
  <div class="container" style={accent(embed.color)}>
    {embed.author && <small>{embed.author.name}</small>}
    {embed.title && <strong>{embed.title}</strong>}
    {embed.description && <Markdown source={embed.description} />}
    {embed.fields?.map(({ name, value }, index) => (
      <div key={index}>
        <strong>{name}</strong>
        <Markdown source={value} />
      </div>
    ))}
    {embed.footer && <small>{embed.footer.text}</small>}
  </div>
);

/** Keyed by position, so that a pressed button keeps the focus when its message is edited. */
export function Blocks({ items, ...rest }: Use & { items: readonly Component[]; files: Files }) {
  return items.map((item, index) => <Block key={index} item={item} {...rest} />);
}

function Block({ item, ...rest }: Use & { item: Component; files: Files }) {
  switch (item.type) {
    case Type.container:
      return (
        <div class="container" style={accent(item.accent_color)}>
          <Blocks items={item.components} {...rest} />
        </div>
      );
    case Type.section:
      return (
        <div class="section">
          <div>
            <Blocks items={item.components} {...rest} />
          </div>
          <Block item={item.accessory} {...rest} />
        </div>
      );
    case Type.row:
      return (
        <div class="row">
          <Blocks items={item.components} {...rest} />
        </div>
      );
    case Type.text:
      return <Markdown source={item.content} />;
    case Type.button:
      return <MessageButton button={item} {...rest} />;
    case Type.select:
      return <MessageSelect select={item} {...rest} />;
    case Type.file:
      return <FileCard name={attachedName(item.file.url)} files={rest.files} />;
    case Type.separator:
      return <hr class={`spacing-${item.spacing ?? 1} ${item.divider === false ? 'blank' : ''}`} />;
    case Type.thumbnail:
      return <Thumbnail url={item.media.url} description={item.description} files={rest.files} />;
  }
}
