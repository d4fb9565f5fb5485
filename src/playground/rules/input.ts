// What Discord's app refuses to send, so that a bot never sees it.
import { Refusal } from '../../support/errors.ts';
import { characterCount } from './check.ts';
import type { Option } from './commands.ts';
import type { Label } from './components.ts';
import { OptionType, Type } from './constants.ts';
import { MAX_CONTENT_LENGTH } from './message.ts';

export type Value = string | number | boolean;

function checkRange(name: string, size: number, min: number, max: number, unit: string): void {
  if (size < min) throw new Refusal(`${name} must be at least ${min}${unit}.`);
  if (size > max) throw new Refusal(`${name} must be at most ${max}${unit}.`);
}

export function checkContent(content: string): void {
  if (!content) throw new Refusal('Type a message first.');
  checkRange('A message', characterCount(content), 1, MAX_CONTENT_LENGTH, ' characters');
}

export function checkOptionValue(option: Option, value: Value | undefined): void {
  const { name, type, choices } = option;
  if (value === undefined) {
    if (option.required) throw new Refusal(`Fill in ${name}: it is required.`);
  } else if (choices?.length) {
    if (choices.some((choice) => choice.value === value)) return;
    throw new Refusal(`${name} must be one of: ${choices.map((choice) => choice.name).join(', ')}.`);
  } else if (type === OptionType.string) {
    checkRange(
      name,
      characterCount(`${value}`),
      option.min_length || 1,
      option.max_length ?? 6000,
      ' characters',
    );
  } else if (type === OptionType.integer || type === OptionType.number) {
    if (type === OptionType.integer && !Number.isSafeInteger(value)) {
      throw new Refusal(`${name} must be a whole number.`);
    }
    if (!Number.isFinite(value)) throw new Refusal(`${name} must be a number.`);
    checkRange(name, Number(value), option.min_value ?? -Infinity, option.max_value ?? Infinity, '');
  } else if (type === OptionType.boolean && typeof value !== 'boolean') {
    throw new Refusal(`${name} must be True or False.`);
  }
}

export function checkFileType({ name, file_types }: Option, filename: string): void {
  const endings = file_types?.filter((type) => type.startsWith('.')) ?? [];
  if (endings.length === 0 || endings.some((ending) => filename.toLowerCase().endsWith(ending))) return;
  throw new Refusal(`${name} must be a file that ends in ${endings.join(', ')}.`);
}

export function checkField({ label, component }: Label, values: readonly string[]): void {
  if (!values.some(Boolean)) {
    if (component.required !== false) throw new Refusal(`Fill in ${label}: it is required.`);
  } else if (component.type === Type.textInput) {
    checkRange(
      label,
      characterCount(values[0]),
      component.min_length ?? 0,
      component.max_length ?? 4000,
      ' characters',
    );
  } else if (component.type === Type.fileUpload) {
    checkRange(label, values.length, component.min_values ?? 1, component.max_values ?? 1, ' files');
  } else {
    checkRange(label, values.length, component.min_values ?? 1, component.max_values ?? 1, ' of the options');
    const unknown = values.find((value) => !component.options.some((option) => option.value === value));
    if (unknown !== undefined) throw new Refusal(`${label} has no option ${unknown}.`);
  }
}
