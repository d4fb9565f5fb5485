import { z } from 'zod';

const ids = z.array(z.string()).max(100).nullish();

export const allowedMentions = z
  .object({ parse: z.array(z.enum(['users', 'roles', 'everyone'])).nullish(), users: ids, roles: ids })
  .refine(
    (allowed) => !allowed.parse?.some((kind) => kind !== 'everyone' && allowed[kind]?.length),
    'cannot both parse a kind of mention and list its ids',
  );

type AllowedMentions = z.output<typeof allowedMentions>;

export const INTERACTION_MENTIONS: AllowedMentions = { parse: ['users'] };
export const CHANNEL_MENTIONS: AllowedMentions = { parse: ['users', 'roles', 'everyone'] };

/** Mentions such as `</playlist add:ID>`, apart from those that are escaped or in code. */
export const commandMentionsIn = (text: string): { name: string; id: string }[] =>
  [...text.matchAll(/\\.|(`+)[\s\S]+?\1|<\/([^\n:<>\\]+):(\w*)>/g)].flatMap(([, , name, id = '']) =>
    name ? [{ name, id }] : [],
  );

/** Ids of users and roles, `@everyone` and `@here`. To be safe, markdown around a mention does not disarm it. */
export function pingsIn(text: string, allowed: AllowedMentions): string[] {
  return [...text.matchAll(/<@([!&]?)(\d{17,20})>|@everyone|@here/g)].flatMap(([mention, mark, id]) => {
    if (!id) return allowed.parse?.includes('everyone') ? [mention] : [];
    const kind = mark === '&' ? 'roles' : 'users';
    return allowed.parse?.includes(kind) || allowed[kind]?.includes(id) ? [id] : [];
  });
}
