import { Refusal } from '../../../support/errors.ts';
import { recordTooLong } from '../../limits.ts';
import type { TextFile } from '../format.ts';

/** A path is written as `.playlists[].name`. The top value has the empty one. */
interface JsonVisitor<T> {
  open(path: string, line: () => number): void;
  /** Null, true and false are left out. */
  value(path: string, text: string): void;
  close(path: string): T | undefined;
}

const MAX_DEPTH = 100;
const NEWLINE = 10;

/** Streams JSON or JSON Lines, and gathers in batches what the visitor makes of each object. */
export async function* walkJson<T>(
  { source, options: { limits } }: TextFile,
  visitor: JsonVisitor<T>,
): AsyncIterable<T[]> {
  const { JSONParser, TokenType } = await import('@streamparser/json');
  // With no path to select, the parser checks the grammar and keeps nothing.
  const parser = new JSONParser({ paths: [], keepStack: false, separator: '' });
  const open: { path: string; isObject: boolean }[] = [];
  let found: T[] = [];
  let [path, expectsKey] = ['', false];
  let bytes = Buffer.alloc(0);
  let [chunkStart, counted, line, tokenStart] = [0, 0, 1, 0];

  function lineAt(offset: number): number {
    for (const end = Math.min(offset - chunkStart, bytes.length); counted < end; counted++)
      if (bytes[counted] === NEWLINE) line++;
    return line;
  }
  const currentLine = () => lineAt(tokenStart);
  const broken = (cause: string) =>
    new Refusal(`The file's JSON is broken near line ${currentLine()} (${cause}). Export it again.`);

  parser.onValue = () => {};
  parser.onToken = ({ token, value, offset }) => {
    tokenStart = offset;
    const top = open.at(-1);
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      expectsKey = token === TokenType.LEFT_BRACE;
      if (open.push({ path, isObject: expectsKey }) > MAX_DEPTH) throw broken('it nests too deeply');
      if (expectsKey) visitor.open(path, currentLine);
      else path += '[]';
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      path = open.pop()?.path ?? '';
      expectsKey = false;
      const item = top?.isObject ? visitor.close(path) : undefined;
      if (item !== undefined) found.push(item);
    } else if (token === TokenType.COMMA) expectsKey = top?.isObject ?? false;
    else if (expectsKey) [path, expectsKey] = [`${top?.path}.${value}`, false];
    else if (token === TokenType.STRING || token === TokenType.NUMBER) visitor.value(path, String(value));
  };

  for await (const chunk of source.chunks()) {
    lineAt(Number.POSITIVE_INFINITY);
    [chunkStart, counted] = [chunkStart + bytes.length, 0];
    bytes = Buffer.from(chunkStart === 0 ? chunk.replace(/^\ufeff/, '') : chunk);
    try {
      parser.write(bytes);
    } catch (error) {
      throw error instanceof Refusal ? error : broken('a sign is missing or out of place');
    }
    // The parser holds a text whole until it ends.
    if (chunkStart - tokenStart > limits.maxRecordBytes * 2) throw recordTooLong(line, limits);
    yield found;
    found = [];
  }
  if (open.length > 0) throw broken('it is cut short');
}
