import { changeIdOf } from '../../actions/context.ts';
import type { Answer, Command, RawOptions } from '../../discord/interactions/handlers.ts';
import type { Message } from '../../discord/replies/message.ts';
import type { ChangeId, UserId } from '../../music/ids.ts';
import type { SearchResult } from '../../search/catalog-search.ts';
import { clip } from '../../support/clip.ts';
import { Refusal } from '../../support/errors.ts';
import { type Offer, offers } from '../../views/shared/offers.ts';
import { routes } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';

export const MAX_OFFERS = 8;
const MAX_QUOTED = 200;

/** Text typed without picking that could mean several things. The member is asked which. */
export class AmbiguousOption extends Error {
  override name = 'AmbiguousOption';
  readonly option: string;
  readonly offers: Offer[];

  constructor(option: string, question: string, candidates: Offer[]) {
    super(question);
    this.option = option;
    this.offers = candidates;
  }
}

export const questionFor = (
  noun: string,
  typed: string,
  { quality }: Pick<SearchResult<unknown>, 'quality'>,
): string =>
  quality === 'match'
    ? `More than one ${noun} matches “${clip(typed, MAX_QUOTED)}”. Which do you mean?`
    : `No ${noun} matches “${clip(typed, MAX_QUOTED)}”. Is it one of these?`;

/** One clear match is taken, several are offered, and none gets the nearest names. `option` is also the noun. */
export function pickOne<T>(
  option: string,
  typed: string,
  found: SearchResult<T>,
  offerOf: (hit: T) => Offer,
  wayForward: string,
): T {
  if (found.clear !== null) return found.clear;
  if (found.hits.length === 0) throw new Refusal(`No ${option} matches “${typed}”. ${wayForward}`);
  throw new AmbiguousOption(
    option,
    questionFor(option, typed, found),
    found.hits.slice(0, MAX_OFFERS).map(offerOf),
  );
}

/** For what is about to be changed, a likely typo is still asked about. */
export const withoutGuess = <T>(found: SearchResult<T>): SearchResult<T> =>
  found.quality === 'match' ? found : { ...found, clear: null };

/** A member named in the options travels in the button, so that the stored draft names nobody. */
export async function offerChoices(
  { store, caller }: Context,
  command: string,
  given: RawOptions,
  ambiguous: AmbiguousOption,
): Promise<Message> {
  const { member, ...options } = given as { member?: { id: UserId } };
  const id = changeIdOf(caller);
  const values = ambiguous.offers.map(({ value }) => value);
  await store.drafts.saveCommand(caller.userId, id, { command, options, option: ambiguous.option, values });
  return offers(ambiguous.message, ambiguous.offers, (index) =>
    routes.pick.id(id, index, member?.id ?? null),
  );
}

/** Runs the command again with the value that was picked. */
export async function runPicked(
  commands: Command<Context>[],
  [id, index, member]: [ChangeId, number, UserId | null],
  context: Context,
): Promise<Answer> {
  const draft = await context.store.drafts.command(context.caller.userId, id);
  const command = commands.find(({ name }) => name === draft?.command);
  const value = draft?.values[index];
  if (!draft || !command || value === undefined)
    throw new Refusal('That question has expired. Please run the command again.');
  const answer = await command.run(
    { ...draft.options, [draft.option]: value, ...(member && { member: { id: member, isBot: false } }) },
    context,
  );
  return 'container' in answer ? { how: 'update', message: answer } : answer;
}
