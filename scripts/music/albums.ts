import type { Palette } from './cover.ts';
import type { Arrangement } from './instruments.ts';

export interface Piece extends Arrangement {
  title: string;
  year: number;
}

export interface Album {
  composer: string;
  title: string;
  genre: string;
  palette: Palette;
  pieces: Piece[];
}

/** Spells out a line of chord names. */
const chords = (line: string, spellings: Record<string, string>) =>
  line.replace(/\w+/g, (name) => spellings[name]);

const ODE = 'E5:1 E5 F5 G5 | G5 F5 E5 D5 | C5 C5 D5 E5';
const odeToJoy: Piece = {
  title: 'Ode to Joy',
  year: 1824,
  instrument: 'piano',
  beatsPerMinute: 144,
  melody: `${ODE} | E5:1.5 D5:0.5 D5:2 | ${ODE} | D5:1.5 C5:0.5 C5:2 |
    D5:1 D5 E5 C5 | D5 E5:0.5 F5 E5:1 C5 | D5 E5:0.5 F5 E5:1 D5 | C5 D5 G4:2 | ${ODE} | D5:1.5 C5:0.5 C5:3`,
  accompaniment: chords(
    'C C | G G | C C | C G | C C | G G | C C | G C | G C | G C | G E | Am G | C C | G G | C C | G end',
    {
      C: 'C3:1 G3+E4',
      G: 'G2:1 G3+B3',
      E: 'G#2:1 E3+B3',
      Am: 'A2:1 F#3+C4',
      end: 'C3+G3+E4:3',
    },
  ),
};

const ELISE = 'E5:1 D#5 | E5 D#5 E5 B4 D5 C5 | A4:3 C4:1 E4 A4 | B4:3 E4:1';
const ELISE_THEME = `${ELISE} G#4 B4 | C5:3 E4:1 ${ELISE} C5 B4`;
const furElise: Piece = {
  title: 'Für Elise',
  year: 1810,
  instrument: 'piano',
  beatsPerMinute: 300,
  melody: `${ELISE_THEME} | A4:3 B4:1 C5 D5 | E5:3 G4:1 F5 E5 | D5:3 F4:1 E5 D5 | C5:3 E4:1 D5 C5 |
    B4:3 E4:1 ${ELISE_THEME} | A4:8`,
  accompaniment: chords('pickup | rest Am E Am | rest Am E Am | C G Am E | rest Am E Am | rest Am E end', {
    pickup: 'r:2',
    rest: 'r:6',
    Am: 'A2:1 E3 A3 r:3',
    E: 'E2:1 E3 G#3 r:3',
    C: 'C3:1 G3 C4 r:3',
    G: 'G2:1 G3 B3 r:3',
    end: 'A2:1 E3 A3:6',
  }),
  pedal: 4,
};

const MINUET = `D5:1 G4:0.5 A4 B4 C5 | D5:1 G4 G4 | E5 C5:0.5 D5 E5 F#5 | G5:1 G4 G4 |
  C5 D5:0.5 C5 B4 A4 | B4:1 C5:0.5 B4 A4 G4`;
const minuet: Piece = {
  title: 'Minuet in G',
  year: 1725,
  instrument: 'musicBox',
  beatsPerMinute: 132,
  melody: `${MINUET} | F#4:1 G4:0.5 A4 B4 G4 | A4:3 | ${MINUET} | A4:1 B4:0.5 A4 G4 F#4 | G4:3`,
  accompaniment: `G3+B3:2 A3:1 | B3:3 | C4 | B3 | A3 | G3 | D4:1 B3 G3 | D4 D3:0.5 C4 B3 A3 |
    B3:2 A3:1 | G3 B3 G3 | C4:3 | B3:1 C4:0.5 B3 A3 G3 | A3:2 F#3:1 | G3:2 B3:1 | C4 D4 D3 | G3:3`,
};

/** Each bar plays its five notes twice: two that are held, and three that are broken above them. */
const PRELUDE = [
  'C4 E4 G4 C5 E5',
  'C4 D4 A4 D5 F5',
  'B3 D4 G4 D5 F5',
  'C4 E4 G4 C5 E5',
  'C4 E4 A4 E5 A5',
  'C4 D4 F#4 A4 D5',
  'B3 D4 G4 D5 G5',
].flatMap((bar) => [bar.split(' '), bar.split(' ')]);
const prelude: Piece = {
  title: 'Prelude in C',
  year: 1722,
  instrument: 'piano',
  beatsPerMinute: 304,
  melody: `${PRELUDE.map(([low, next, ...high]) => `${low} ${next} ${high.join(' ')} ${high.join(' ')}`).join(' | ')} | E4+C5:8`,
  accompaniment: `${PRELUDE.map(([low, next]) => `${low}:1 ${next} r:6`).join(' | ')} | C3+C4+G4:8`,
  pedal: 7,
};

const lullaby: Piece = {
  title: 'Lullaby',
  year: 1868,
  instrument: 'musicBox',
  beatsPerMinute: 108,
  melody: `E5:0.5 E5 | G5:1.5 E5:0.5 E5:1 | G5:2 E5:0.5 G5 | C6:1 B5:1.5 A5:0.5 | A5:1 G5 D5:0.5 E5 |
    F5:1 D5 D5:0.5 E5 | F5:2 D5:0.5 F5 | B5 A5 G5:1 B5 | C6:2 C5:0.5 C5 |
    C6:2 A5:0.5 F5 | G5:2 E5:0.5 C5 | F5:1 G5 A5 | G5:2 C5:0.5 C5 |
    C6:2 A5:0.5 F5 | G5:2 E5:0.5 C5 | F5:1 E5 D5 | C5:3`,
  accompaniment: chords('pickup | C C C G | G G G C | F C G C | F C G end', {
    pickup: 'r:1',
    C: 'C4:1 E4 G4',
    G: 'G3:1 D4 F4',
    F: 'F3:1 C4 A4',
    end: 'C4+E4+G4:3',
  }),
};

const GYMNOPEDIE = 'r:1 F#5 A5 | G5 F#5 C#5 | B4 C#5 D5 | A4:3';
const gymnopedie: Piece = {
  title: 'Gymnopédie No. 1',
  year: 1888,
  instrument: 'piano',
  beatsPerMinute: 80,
  melody: `r:6 | ${GYMNOPEDIE} | F#4:6 | ${GYMNOPEDIE}`,
  accompaniment: 'G2:1 B3+D4+F#4:2 | D2:1 A3+C#4+F#4:2 | '.repeat(6),
  pedal: 2,
};

export const ALBUMS: Album[] = [
  {
    composer: 'Ludwig van Beethoven',
    title: 'Two Favourites',
    genre: 'Classical',
    palette: { sky: 0x5b2a6e, horizon: 0xf2845c, sun: 0xffe3a3 },
    pieces: [odeToJoy, furElise],
  },
  {
    composer: 'Johann Sebastian Bach',
    title: 'The Well-Tempered Clavier',
    genre: 'Baroque',
    palette: { sky: 0x1f6f8b, horizon: 0xbfe6d4, sun: 0xfffbe6 },
    pieces: [prelude],
  },
  {
    composer: 'Christian Petzold',
    title: 'Notebook for Anna Magdalena',
    genre: 'Baroque',
    palette: { sky: 0x3d7a4a, horizon: 0xf1e08a, sun: 0xffffff },
    pieces: [minuet],
  },
  {
    composer: 'Johannes Brahms',
    title: 'Five Songs',
    genre: 'Classical',
    palette: { sky: 0x161c4a, horizon: 0x5a6fc0, sun: 0xf4f1de },
    pieces: [lullaby],
  },
  {
    composer: 'Erik Satie',
    title: 'Trois Gymnopédies',
    genre: 'Classical',
    palette: { sky: 0x6b6f93, horizon: 0xf5c6c6, sun: 0xfff4ec },
    pieces: [gymnopedie],
  },
];
