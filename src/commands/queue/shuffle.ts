import { changeIdOf } from '../../actions/context.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { card } from '../../discord/replies/message.ts';
import { queueEdited } from '../../views/playback/queue.ts';
import { routes } from '../../views/shared/routes.ts';
import { command, component } from '../shared/define.ts';
import { control } from '../shared/playback.ts';

export const queueShuffle = command({
  name: 'queue shuffle',
  summary: 'Shuffle the waiting tracks',
  run: (_, context) =>
    control(context, (controls) => {
      controls.shuffle();
      return queueEdited('Shuffled the queue. Members still take turns.', changeIdOf(context.caller));
    }),
  components: [
    component(routes.undoQueueEdit, ([id], context) =>
      control(context, (controls) => {
        controls.undo(id);
        return update(card('done', 'Undid that change to the queue.'));
      }),
    ),
  ],
});
