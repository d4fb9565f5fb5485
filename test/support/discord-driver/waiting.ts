import { setTimeout as sleep } from 'node:timers/promises';
import type { Interaction } from '../../../src/playground/stand-in/interaction.ts';

export const PATIENCE_MS = 30_000;

export async function eventually(holds: () => boolean, complaint: () => string, timeout = PATIENCE_MS) {
  const deadline = performance.now() + timeout;
  while (!holds()) {
    if (performance.now() > deadline) throw new Error(`Waited ${timeout} ms. ${complaint()}`);
    await sleep(10);
  }
}

function failure({ action, refusal }: Interaction, otherwise: string) {
  return new Error(
    `${action.title}: ${refusal ? `Discord refused the bot's answer: ${refusal}` : otherwise}`,
  );
}

export async function acknowledgement(interaction: Interaction) {
  if (await interaction.acknowledged()) return;
  throw failure(
    interaction,
    `no acknowledgement in 3 s${interaction.deliveries ? '' : '; no bot is connected'}`,
  );
}

/** Waits for a real message or a modal. */
export async function answer(interaction: Interaction, timeout = PATIENCE_MS) {
  await acknowledgement(interaction);
  const isAnswered = () => interaction.answer ?? interaction.modal;
  await interaction.waitFor(() => isAnswered() ?? interaction.refusal, timeout);
  if (!isAnswered()) throw failure(interaction, `deferred, but no message came in ${timeout} ms`);
}
