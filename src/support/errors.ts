/** Something a person can mend. The message is plain text that names the cause and the way forward. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** Cassandra did not answer. A write that ends this way may have applied. */
export class StorageUnavailable extends Error {
  override name = 'StorageUnavailable';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const certificateRemedy = (fault: string, setting: string): string =>
  /altnames/i.test(fault)
    ? 'Connect by a name that the certificate holds.'
    : `Set ${setting} to the authority that signed it.`;
