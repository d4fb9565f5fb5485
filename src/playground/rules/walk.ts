// Ways to walk a message or a modal. The page shares this file, so it must not load the schemas.
import type { Component, Label, Modal } from './components.ts';
import { Type } from './constants.ts';

/** Every component, nested ones too, in reading order. */
export function flatten(components: readonly Component[], into: Component[] = []): Component[] {
  for (const component of components) {
    into.push(component);
    if ('components' in component) flatten(component.components, into);
    if ('accessory' in component) into.push(component.accessory);
  }
  return into;
}

export const componentsOfType = <T extends Component['type']>(components: readonly Component[], type: T) =>
  flatten(components).filter((item): item is Extract<Component, { type: T }> => item.type === type);

export function mediaUrlOf(item: Component): string | undefined {
  if (item.type === Type.file) return item.file.url;
  return item.type === Type.thumbnail ? item.media.url : undefined;
}

export const attachedName = (url: string): string => url.slice('attachment://'.length);

export const fieldsOf = (modal: Modal): Label[] =>
  modal.components.filter((item) => item.type === Type.label);

/** What a form's field holds before the member touches it. */
export function presetOf({ component }: Label): string[] {
  if (component.type === Type.textInput) return [component.value ?? ''];
  return component.type === Type.select
    ? component.options.filter((option) => option.default).map(({ value }) => value)
    : [];
}
