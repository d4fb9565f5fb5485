import { z } from 'zod';
import { tidy } from '../../music/names.ts';
import { withoutMark } from './choices.ts';

/** Anything may be typed into an option; longer text than this is no name. */
const MAX_TYPED = 2500;

export const typedText = (description: string) =>
  z
    .string()
    .transform((text) => withoutMark(tidy(text.slice(0, MAX_TYPED))))
    .describe(description);
