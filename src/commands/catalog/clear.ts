import { Refusal } from '../../support/errors.ts';
import { catalogIfAny, curatedServer } from '../context.ts';
import { command } from '../define.ts';
import { request } from './request.ts';

export const catalogClear = command({
  name: 'catalog clear',
  summary: 'Empty the catalogue. Undo brings it back',
  async run(_, context) {
    const guildId = await curatedServer(context);
    if (!(await catalogIfAny(context)))
      throw new Refusal('The catalogue is already empty. /catalog import fills it.');
    return request(context, guildId, { kind: 'clear' });
  },
});
