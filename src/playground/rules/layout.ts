// Discord's numbers, and ways to walk a message. The page shares this file, so it imports only types.
import type { Component, Label, Modal } from './components.ts';

export const Type = {
  row: 1,
  button: 2,
  select: 3,
  textInput: 4,
  section: 9,
  text: 10,
  thumbnail: 11,
  file: 13,
  separator: 14,
  container: 17,
  label: 18,
} as const;

export const ButtonStyle = { primary: 1, secondary: 2, success: 3, danger: 4, link: 5 } as const;

export const Flag = { suppressEmbeds: 4, ephemeral: 64, loading: 128, silent: 4096, v2: 32768 } as const;

export const OptionType = {
  subcommand: 1,
  group: 2,
  string: 3,
  integer: 4,
  boolean: 5,
  user: 6,
  role: 8,
  number: 10,
  attachment: 11,
} as const;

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

export const attachedName = (url: string): string => url.slice('attachment://'.length);

export const fieldsOf = (modal: Modal): Label[] =>
  modal.components.filter((item) => item.type === Type.label);

/** What a form's field holds before the member touches it. */
export const presetOf = ({ component }: Label): string[] =>
  component.type === Type.textInput
    ? [component.value ?? '']
    : component.options.filter((option) => option.default).map(({ value }) => value);
