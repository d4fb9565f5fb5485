import { messageOf, Refusal } from '../../../support/errors.ts';
import { exceedsRecordLimit, recordTooLong } from '../../limits.ts';
import type { FileLimits } from '../../types.ts';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  text: string;
  line: number;
  parent: XmlElement | undefined;
}

const MAX_DEPTH = 100;

/**
 * Streams a document, and gathers in batches what `onClose` makes of each element, children first.
 * Entities that a document declares are never expanded.
 */
export async function* walkXml<T>(
  chunks: AsyncIterable<string>,
  limits: FileLimits,
  onClose: (element: XmlElement) => T | undefined,
  tooLong: (line: number) => Refusal = (line) => recordTooLong(line, limits),
): AsyncIterable<T[]> {
  const parser = new (await import('saxes')).SaxesParser();
  let current: XmlElement | undefined;
  let found: T[] = [];
  let depth = 0;
  let lastTag = 0;
  let written = 0;
  const addText = (text: string) => {
    const isIndentation = text.includes('\n') && text.trim() === '';
    if (!current || (isIndentation && current.text.trim() === '')) return;
    current.text += text;
    if (exceedsRecordLimit(current.text, limits)) throw tooLong(current.line);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) parser.fail('elements nest too deeply.');
    current = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      text: '',
      line: parser.line,
      parent: current,
    };
    lastTag = written;
  });
  parser.on('closetag', () => {
    const item = current && onClose(current);
    if (item !== undefined) found.push(item);
    current = current?.parent;
    depth--;
    lastTag = written;
  });
  parser.on('error', (error) => {
    const cause = messageOf(error)
      .replace(/^\d+:\d+: |\.$/g, '')
      .slice(0, 100);
    throw new Refusal(`The file's XML is broken on line ${parser.line} (${cause}). Export it again.`);
  });
  for await (const chunk of chunks) {
    written += chunk.length;
    parser.write(chunk);
    // The parser holds a text whole until it ends.
    if (written - lastTag > limits.maxRecordBytes * 2) throw tooLong(current?.line ?? 1);
    yield found;
    found = [];
  }
  parser.close();
}
