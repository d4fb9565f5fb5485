// Keeps a message within Discord's limits by shortening its names.
import { type APIComponentInContainer, ComponentType } from 'discord.js';
import { clip } from '../../support/clip.ts';
import type { Message } from './message.ts';

const MAX_TEXT = 4000;
/** Discord answers 500 from about 10,000 bytes: https://github.com/discord/discord-api-docs/issues/8554 */
const MAX_BYTES = 9500;
const BYTES_PER_OBJECT = 12;
const MIN_OPTION_LABEL = 50;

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
