const LINK = /(!?)\[((?:[^[\]]|\[[^[\]]*\])*)\]\(((?:[^()\s]|\([^()\s]*\))+)(?: "[^"]*")?\)/g;
const EMPHASIS = /(?<=^|[ (["])(\*{1,3}|_{1,2}|`)(?=[^ *_])(.{1,500}?)(?<=[^ *_\\])\1(?=$|[ )\]",.:])/g;
const ESCAPE = /\\([\\`*_[\]()#|.!-])/g;

export const hasMarkdown = (text: string): boolean => text.search(LINK) >= 0 || text.search(EMPHASIS) >= 0;

/** The text as it is shown, and where its first link leads. */
export function withoutMarkdown(source: string): { text: string; link: string } {
  let link = '';
  const text = source
    .replace(LINK, (_, image: string, label: string, address: string) => {
      if (image) return '';
      link ||= address;
      return label;
    })
    .replace(/<(https?:\/\/[^\s<>]+)>/, '$1')
    .replace(EMPHASIS, '$2')
    .replace(ESCAPE, '$1');
  return { text: text.trim(), link };
}
