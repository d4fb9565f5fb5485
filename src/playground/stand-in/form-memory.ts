import { LRUCache } from 'lru-cache';
import type { Modal } from '../rules/components.ts';
import { Type } from '../rules/constants.ts';
import { fieldsOf } from '../rules/walk.ts';
import type { User } from './world.ts';

/** A phone shows the values that it first saw for a form's id, whatever the bot sends later. */
export class FormMemory {
  readonly #firstSeen = new LRUCache<string, string>({ max: 5000 });

  shownTo(user: User, sent: Modal): Modal {
    const form = structuredClone(sent);
    for (const { component } of fieldsOf(form)) {
      if (component.type !== Type.textInput) continue;
      const key = JSON.stringify([user.id, form.custom_id, component.custom_id]);
      component.value = this.#firstSeen.get(key) ?? component.value ?? '';
      this.#firstSeen.set(key, component.value);
    }
    return form;
  }
}
