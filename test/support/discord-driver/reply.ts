import { Type } from '../../../src/playground/rules/constants.ts';
import { fieldsOf, presetOf } from '../../../src/playground/rules/walk.ts';
import * as actions from '../../../src/playground/stand-in/actions.ts';
import type { Upload } from '../../../src/playground/stand-in/attachments.ts';
import { type Action, Callback, type Interaction } from '../../../src/playground/stand-in/interaction.ts';
import { type Message, newMessage } from '../../../src/playground/stand-in/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import { channelOf, type Sender } from '../../../src/playground/stand-in/world.ts';
import { View } from './view.ts';
import { answer, eventually, PATIENCE_MS } from './waiting.ts';

type Label = string | RegExp;
type As = { as?: { sender: Sender } };

const fits = (text: string | undefined, label: Label) =>
  typeof label === 'string' ? text === label : (text ?? '').search(label) >= 0;

export type TestFile = Omit<Upload, 'data'> & { data?: Uint8Array | string };

export function attach(standIn: StandIn, sender: Sender, file: TestFile) {
  const data = typeof file.data === 'object' ? file.data : Buffer.from(file.data ?? '');
  return standIn.attachments.add({ ...file, data }, channelOf(sender));
}

export async function perform(standIn: StandIn, action: Action, timeout?: number): Promise<Reply> {
  const interaction = standIn.start(action);
  await answer(interaction, timeout);
  return new Reply(standIn, interaction.answer ?? newMessage(channelOf(action.sender), 0), interaction);
}

/** The bot's answer, a message or a modal, and what a member can do with it. */
export class Reply extends View {
  readonly #standIn: StandIn;
  readonly #cause: Interaction | undefined;

  constructor(standIn: StandIn, message: Message, interaction?: Interaction) {
    super(standIn, message);
    this.#standIn = standIn;
    this.#cause = interaction;
  }

  get #interaction() {
    if (!this.#cause)
      throw new Error('A channel message answers no interaction; to use it, say who with `as`.');
    return this.#cause;
  }

  get interactionId() {
    return this.#interaction.id;
  }

  /** Milliseconds from the gateway event to the acknowledgement. */
  get acknowledgedAfter() {
    return this.#interaction.acknowledgedAfter;
  }

  get deferred() {
    return this.#cause?.callback === Callback.defer || this.#cause?.callback === Callback.deferUpdate;
  }

  get followUps(): Reply[] {
    const others = this.#cause?.followUps.filter((message) => message !== this.message) ?? [];
    return others.map((message) => new Reply(this.#standIn, message, this.#cause));
  }

  get modal() {
    const modal = this.#cause?.modal;
    if (!modal) return undefined;
    const fields = fieldsOf(modal).map((field) => ({
      customId: field.component.custom_id,
      label: field.label,
      value: presetOf(field)[0] ?? '',
      required: field.component.required !== false,
      options: field.component.type === Type.select ? field.component.options : undefined,
    }));
    return { customId: modal.custom_id, title: modal.title, fields };
  }

  async click(label: Label, { nth = 0, as }: As & { nth?: number } = {}) {
    const button = this.buttons.filter((each) => fits(each.label, label)).at(nth);
    if (!button) throw this.#lacks(`button ${label} (nth ${nth})`, this.buttons);
    if (!button.customId || button.disabled) throw new Error(`The button ${label} is disabled, or a link.`);
    return this.#use(button.customId, undefined, as);
  }

  /** Picks one option or several, in the first select that has them. */
  async select(labels: Label | Label[], { placeholder, as }: As & { placeholder?: Label } = {}) {
    const selects = this.selects.filter(
      (each) => !each.disabled && (!placeholder || fits(each.placeholder, placeholder)),
    );
    const wanted = [labels].flat();
    for (const { customId, options } of selects) {
      const values = wanted.flatMap(
        (label) => options.find((option) => fits(option.label, label))?.value ?? [],
      );
      if (values.length === wanted.length) return this.#use(customId, values, as);
    }
    throw this.#lacks(
      `option ${labels}`,
      selects.flatMap(({ options }) => options),
    );
  }

  /** A select takes its options' values or labels. `as` and `customId` stand in for the form's own. */
  async submit(
    fields: Record<string, string | string[] | TestFile[]> = {},
    { as, customId }: As & { customId?: string } = {},
  ) {
    const entries = Object.entries(fields).map(([id, given]) => {
      const options = this.modal?.fields.find(({ customId }) => customId === id)?.options;
      const toValue = (text: string) =>
        (options?.find(({ value }) => value === text) ?? options?.find(({ label }) => label === text))?.value;
      const { sender } = this.#interaction.action;
      const values = [given]
        .flat()
        .map((each) =>
          typeof each === 'string' ? (toValue(each) ?? each) : attach(this.#standIn, sender, each).id,
        );
      return [id, values];
    });
    const action = actions.submission(this.#standIn, this.#interaction, Object.fromEntries(entries));
    const data = { ...action.data, ...(customId && { custom_id: customId }) };
    return perform(this.#standIn, { ...action, data, sender: as?.sender ?? action.sender });
  }

  /** Delivers the event again. Resolves to whether the bot tried a second acknowledgement within `timeout`. */
  repeat({ timeout = PATIENCE_MS } = {}) {
    const interaction = this.#interaction;
    const { attempts } = interaction;
    this.#standIn.deliver(interaction);
    return interaction.waitFor(() => interaction.attempts > attempts, timeout);
  }

  expireToken() {
    this.#interaction.expired = true;
  }

  async #use(customId: string, values: string[] | undefined, as: As['as']) {
    const sender = as?.sender ?? this.#interaction.action.sender;
    await eventually(
      () => !values || !actions.isHeld(sender, this.message, customId, values),
      () => 'The select still holds that choice, since its message was not edited.',
    );
    return perform(this.#standIn, actions.component(sender, this.message, customId, values));
  }

  #lacks(what: string, present: { label: string }[]) {
    return new Error(`No ${what} among [${present.map(({ label }) => label).join(', ')}] in:\n${this.text}`);
  }
}
