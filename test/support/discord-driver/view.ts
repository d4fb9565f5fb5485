import { Flag, Type } from '../../../src/playground/rules/constants.ts';
import { showsFile } from '../../../src/playground/rules/message.ts';
import { componentsOfType } from '../../../src/playground/rules/walk.ts';
import type { Message } from '../../../src/playground/stand-in/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import { maskedLinksOf, sourcesOf, textOf } from './reading.ts';
import { eventually } from './waiting.ts';

/** A message as it stands now: every field follows the bot's edits. */
export class View {
  readonly message: Message;
  readonly #standIn: StandIn;

  constructor(standIn: StandIn, message: Message) {
    this.#standIn = standIn;
    this.message = message;
  }

  get id() {
    return this.message.id;
  }

  get text() {
    return textOf(this.#standIn, this.message.body, this.message.known);
  }

  get raw() {
    return sourcesOf(this.message.body).join('\n');
  }

  /** The text of each version, the first included. */
  get history() {
    return this.message.versions.map((body) => textOf(this.#standIn, body, this.message.known));
  }

  get links() {
    return [...maskedLinksOf(this.message.body), ...this.buttons.flatMap(({ url }) => url ?? [])];
  }

  /** Ids of users and roles, `@everyone` and `@here`. */
  get pinged() {
    return this.message.pinged;
  }

  get ephemeral() {
    return Boolean(this.message.body.flags & Flag.ephemeral);
  }

  get deleted() {
    return Boolean(this.message.deleted);
  }

  /** A button with only an emoji has that as its label. */
  get buttons() {
    return componentsOfType(this.message.body.components, Type.button).map((button) => ({
      label: button.label ?? button.emoji?.name ?? '',
      customId: button.custom_id ?? undefined,
      url: button.url ?? undefined,
      style: button.style,
      disabled: Boolean(button.disabled),
    }));
  }

  get selects() {
    return componentsOfType(this.message.body.components, Type.select).map((select) => ({
      customId: select.custom_id,
      placeholder: select.placeholder ?? undefined,
      options: select.options,
      disabled: Boolean(select.disabled),
    }));
  }

  get files() {
    return this.message.files
      .filter(({ filename }) => showsFile(this.message.body, filename))
      .map(({ id, filename }) => {
        const stored = this.#standIn.attachments.get(id);
        if (!stored) throw new Error(`${filename} has been purged.`);
        return { name: filename, data: Buffer.from(stored.data) };
      });
  }

  /** Waits until the text matches, now or in any later version, however briefly that stood. */
  async until(pattern: RegExp | string, { timeout }: { timeout?: number } = {}) {
    const seen = new Set(this.message.versions.slice(0, -1));
    const matches = (text: string) =>
      typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
    await eventually(
      () =>
        this.message.versions.some(
          (body) =>
            !seen.has(body) && seen.add(body) && matches(textOf(this.#standIn, body, this.message.known)),
        ),
      () => [`No ${pattern} in:`, this.text, ...this.#standIn.violations].join('\n'),
      timeout,
    );
    return this;
  }
}
