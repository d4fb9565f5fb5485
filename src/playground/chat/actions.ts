import { Refusal } from '../../support/errors.ts';
import { checkContent } from '../rules/input.ts';
import * as actions from '../stand-in/actions.ts';
import { type Action, Callback } from '../stand-in/interaction.ts';
import { memberMessage } from '../stand-in/message.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import { memberMaySend, type Sender } from '../stand-in/world.ts';
import type { ChatAction, ChatMessage, Outcome } from './protocol.ts';
import { readOnlyNotice, whyUnavailable } from './room.ts';
import type { Transcript } from './transcript.ts';

/** How long a button stays busy after a deferred update, which shows nothing else. */
const DEFERRED_UPDATE_MS = 10_000;

/** Does what a member did on the page, and waits for the bot to acknowledge any interaction. */
export async function performAction(
  standIn: StandIn,
  transcript: Transcript,
  sender: Sender,
  action: ChatAction,
): Promise<Outcome> {
  function visible(shown: ChatMessage) {
    const message = transcript.find(sender, shown);
    if (!transcript.sees(sender.user, message))
      throw new Refusal('Only another member can see that message.');
    return message;
  }

  async function send(toBot: Action): Promise<Outcome> {
    if (standIn.gateway.connected.length === 0)
      throw new Refusal('The bot is offline. Try again once it is back.');
    const interaction = standIn.start(toBot);
    if (!(await interaction.acknowledged())) {
      const { refusal } = interaction;
      throw new Refusal(
        refusal ? `Discord would refuse the bot's answer: ${refusal}` : 'The application did not respond.',
      );
    }
    if (interaction.callback === Callback.deferUpdate) {
      await interaction.waitFor(() => interaction.answer ?? interaction.refusal, DEFERRED_UPDATE_MS);
    }
    const { token, modal, choices, answer = interaction.original } = interaction;
    return {
      ...(answer && { message: transcript.show(answer) }),
      ...(modal && { form: { token, modal } }),
      ...(choices && { choices }),
    };
  }

  switch (action.kind) {
    case 'post': {
      if (!memberMaySend(sender)) throw new Refusal(readOnlyNotice(sender.user));
      const content = action.content.trim();
      const files = action.files?.flatMap((id) => standIn.attachments.get(id)?.attachment ?? []) ?? [];
      if (content || files.length === 0) checkContent(content);
      const message = memberMessage(sender, content, [], files);
      standIn.emit('message', message);
      return { message: transcript.show(message) };
    }
    case 'run': {
      const command = standIn.commands.runnable.get(action.command);
      const reason = command && whyUnavailable(sender, command.root, `/${command.name}`);
      if (reason) throw new Refusal(reason);
      return send(actions.command(standIn, sender, action.command, action.values));
    }
    case 'runOnMessage': {
      const command = standIn.commands.messageCommand(action.command);
      const reason = command && whyUnavailable(sender, command, command.name);
      if (reason) throw new Refusal(reason);
      return send(actions.messageCommand(standIn, sender, action.command, visible(action.message)));
    }
    case 'suggest':
      return send(actions.autocomplete(standIn, sender, action.command, action.option, action.values));
    case 'use':
      return send(actions.component(sender, visible(action.message), action.customId, action.values));
    case 'submit': {
      const opener = standIn.interaction(action.token);
      if (opener?.action.sender.user !== sender.user)
        throw new Refusal('This form has expired. Open it again.');
      return send(actions.submission(standIn, opener, action.fields));
    }
    case 'dismiss': {
      const message = visible(action.message);
      message.dismissed = true;
      standIn.emit('message', message);
      return { message: transcript.show(message) };
    }
  }
}
