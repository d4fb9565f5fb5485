import { z } from 'zod';
import { AlreadyPerformed } from '../../actions/playlists/perform.ts';
import {
  type Answer,
  type Command,
  type ComponentHandler,
  type ComponentInput,
  type MessageAnswer,
  type MessageCommand,
  update,
} from '../../discord/interactions/handlers.ts';
import type { Route } from '../../discord/interactions/route.ts';
import { card, type Message } from '../../discord/replies/message.ts';
import { Refusal } from '../../support/errors.ts';
import type { Cursor } from '../../support/paging.ts';
import type { CursorParts } from '../../views/shared/paging.ts';
import { OPEN } from '../../views/shared/routes.ts';
import { AmbiguousOption, offerChoices } from '../lookup/ambiguous.ts';
import type { Context } from './context.ts';

export type BotCommand = Command<Context> & { components: ComponentHandler<Context>[] };

function alreadyDone(error: unknown): Message {
  if (error instanceof AlreadyPerformed) return card('done', 'That is already done.');
  throw error;
}

/** Declares a command once: its schema gives Discord's definition, the checks, /help and the manual. */
export function command<Shape extends z.ZodRawShape = Record<never, never>>(spec: {
  name: string;
  summary: string;
  example?: string;
  options?: Shape;
  autocomplete?: { [Name in keyof Shape]?: Command<Context>['autocomplete'][string] };
  components?: ComponentHandler<Context>[];
  run(options: z.output<z.ZodObject<Shape>>, context: Context): Promise<Answer>;
}): BotCommand {
  const { name, summary, example = '', autocomplete = {}, components = [] } = spec;
  const options = z.object((spec.options ?? {}) as Shape);
  const run: BotCommand['run'] = async (given, context) => {
    const parsed = options.safeParse(given);
    const [issue] = parsed.error?.issues ?? [];
    if (!parsed.success)
      throw new Refusal(
        `The option ${issue?.path.join('.')} is not right: ${issue?.message}. See /help ${name}.`,
      );
    return spec
      .run(parsed.data, context)
      .catch((error: unknown) =>
        error instanceof AmbiguousOption ? offerChoices(context, name, given, error) : alreadyDone(error),
      );
  };
  return { name, summary, example, options, autocomplete, components, run };
}

/** Declares a command for the Apps menu of a message. */
export const messageCommand = (spec: MessageCommand<Context>): MessageCommand<Context> => ({
  ...spec,
  run: (message, context) => spec.run(message, context).catch(alreadyDone),
});

/** Handles a button, select or form. An id may be stale or edited, so `run` checks access afresh. */
export const component = <State extends unknown[]>(
  route: Route<State>,
  run: (state: State, context: Context, input: ComponentInput) => Promise<Answer>,
): ComponentHandler<Context> => ({
  route,
  run(id, context, input) {
    const state = route.read(id);
    return state && run(state, context, input).catch(alreadyDone);
  },
});

export type Posting = Omit<MessageAnswer, 'how'>;

/** A button that posts in the channel. Discord lets a member press it even where they may not send messages. */
export const postComponent = <State extends unknown[]>(
  route: Route<State>,
  run: (state: State, context: Context) => Promise<Posting>,
): ComponentHandler<Context> =>
  component(route, async (state, context) => {
    const { mayPost, inThread } = context.caller;
    if (mayPost) return { how: 'post', ...(await run(state, context)) };
    throw new Refusal(
      `Posting here needs the Send Messages${inThread ? ' in Threads' : ''} permission, so nothing was posted. Try it in a channel where you may write.`,
    );
  });

/** Turning a page replaces the message. Opening a list makes a new one, so the way back stays in view. */
export const paged = (tagOrAnchor: string, message: Message): Answer =>
  tagOrAnchor === OPEN ? message : update(message);

export const cursorOf = ([move, anchor, offset]: CursorParts, { selected }: ComponentInput): Cursor => ({
  move,
  anchor: move === 'jump' ? selected : anchor,
  offset,
});
