/** Something a person can mend. The message is plain text that names the cause and the way forward. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** Cassandra did not answer. A write that ends this way may have applied. */
export class StorageUnavailable extends Error {
  override name = 'StorageUnavailable';
}

/** Cassandra answered, and would not do it. Trying the same again is of no use. */
export class StorageRefused extends Error {
  override name = 'StorageRefused';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const certificateRemedy = (fault: string, setting: string): string =>
  /altnames/i.test(fault)
    ? 'Connect by a name that the certificate holds.'
    : `Set ${setting} to the authority that signed it.`;

/**
 * Visits every item in turn, then throws the first error, so that one bad item never holds up the rest.
 * An outage ends it at once.
 */
export async function forEachDespiteErrors<T>(items: Iterable<T>, visit: (item: T) => Promise<void>) {
  const errors: unknown[] = [];
  for (const item of items) {
    await visit(item).catch((error: unknown) => {
      if (error instanceof StorageUnavailable) throw error;
      errors.push(error);
    });
  }
  if (errors.length > 0) throw errors[0];
}
