// Values as Cassandra's native protocol has them: a length, and then that many bytes.
// An import writes millions of short ones, for which a call to one of Buffer's methods costs more than the bytes.

const INT_BYTES = 4;
const NULL_LENGTH = -1;
const MAX_ASCII = 0x7f;

/** Bytes as they are stored, or the value of a `text`, an `int` or a `list<text>`. */
export type ProtocolValue = Buffer | string | number | string[] | null;

function roomFor(value: ProtocolValue): number {
  if (typeof value === 'string') return INT_BYTES + 3 * value.length;
  if (value === null || typeof value === 'number') return 2 * INT_BYTES;
  return Array.isArray(value) ? 2 * INT_BYTES + roomForAll(value) : INT_BYTES + value.length;
}

/** Enough room for the values, found without reading their text. */
export function roomForAll(values: ProtocolValue[]): number {
  let room = 0;
  for (const value of values) room += roomFor(value);
  return room;
}

function writeInt(bytes: Buffer, at: number, value: number): number {
  bytes[at] = value >> 24;
  bytes[at + 1] = value >> 16;
  bytes[at + 2] = value >> 8;
  bytes[at + 3] = value;
  return at + INT_BYTES;
}

function writeText(bytes: Buffer, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > MAX_ASCII) return at + bytes.write(text, at);
    bytes[at + index] = code;
  }
  return at + text.length;
}

function writeValue(bytes: Buffer, at: number, value: ProtocolValue): number {
  if (value === null) return writeInt(bytes, at, NULL_LENGTH);
  const start = at + INT_BYTES;
  let end: number;
  if (typeof value === 'string') end = writeText(bytes, start, value);
  else if (typeof value === 'number') end = writeInt(bytes, start, value);
  else if (Array.isArray(value)) end = writeValues(bytes, writeInt(bytes, start, value.length), value);
  else {
    bytes.set(value, start);
    end = start + value.length;
  }
  writeInt(bytes, at, end - start);
  return end;
}

/** Returns where they end, as each writer above does. */
export function writeValues(bytes: Buffer, at: number, values: ProtocolValue[]): number {
  let end = at;
  for (const value of values) end = writeValue(bytes, end, value);
  return end;
}
