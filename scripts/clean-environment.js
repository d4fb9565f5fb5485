import { settingsSchema } from '../dist/support/settings.js';

/** The environment without the bot's settings, so that a test or benchmark never reaches the user's services. */
export const cleanEnvironment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !(name in settingsSchema.shape)));
