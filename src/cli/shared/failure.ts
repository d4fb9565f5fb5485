import { Refusal, StorageRefused, StorageUnavailable } from '../../support/errors.ts';
import { loadSettings } from '../../support/settings.ts';

/** What the program prints as it fails: a sentence for what a person can mend, else the stack. */
export async function describeFailure(error: unknown): Promise<string> {
  if (error instanceof Refusal || error instanceof StorageRefused) return error.message;
  if (error instanceof StorageUnavailable) return `${error.message} Run playlist-bot doctor to find out why.`;
  if (!(error instanceof Error)) return String(error);
  if ('syscall' in error && 'path' in error) return `${error.message}. Check the path and its permissions.`;
  if ('code' in error && error.code === 'ENOSPC') return 'The disk is full. Free some space, then try again.';
  const { secretBlanker } = await import('../../support/log.ts');
  return secretBlanker(loadSettings())(error.stack ?? error.message);
}
