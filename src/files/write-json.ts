const CHUNK_LENGTH = 64 * 1024;

const isList = (value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> =>
  Array.isArray(value) || (typeof value === 'object' && value !== null && Symbol.asyncIterator in value);

/** Only what holds a list of objects can be large. */
const isLarge = (value: unknown): boolean =>
  Array.isArray(value) ? typeof value[0] === 'object' : isList(value);

async function* piecesOf(value: unknown, indent: string): AsyncGenerator<string> {
  const inner = `${indent} `;
  let separator = '';
  if (isList(value)) {
    yield '[';
    for await (const item of value) {
      yield separator + inner;
      yield* piecesOf(item, inner);
      separator = ',';
    }
    yield `${separator && indent}]`;
  } else if (typeof value === 'object' && value !== null && Object.values(value).some(isLarge)) {
    yield '{';
    for (const [name, field] of Object.entries(value)) {
      if (field === undefined) continue;
      yield `${separator}${inner}${JSON.stringify(name)}: `;
      yield* piecesOf(field, inner);
      separator = ',';
    }
    yield `${indent}}`;
  } else yield JSON.stringify(value, null, 1).replaceAll('\n', indent);
}

/**
 * The text of `JSON.stringify(value, null, 1)`, in chunks that end with a line. An async iterable is written
 * as an array, one item at a time.
 */
export async function* jsonChunks(value: object): AsyncGenerator<Buffer> {
  let text = '';
  for await (const piece of piecesOf(value, '\n')) {
    text += piece;
    if (text.length < CHUNK_LENGTH) continue;
    const end = text.lastIndexOf('\n') + 1;
    yield Buffer.from(text.slice(0, end));
    text = text.slice(end);
  }
  yield Buffer.from(text);
}
