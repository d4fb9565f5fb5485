const SEMITONES: Record<string, number> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const MIDI_A4 = 69;

/** Times are in beats. */
export interface Note {
  start: number;
  length: number;
  hz: number;
}

function frequencyOf(name: string): number {
  const [, letter, sharp, octave] = /^([A-G])(#?)(\d)$/.exec(name) ?? [];
  if (!letter) throw new Error(`${name} is not a note.`);
  const midi = 12 * (Number(octave) + 1) + SEMITONES[letter] + (sharp ? 1 : 0);
  return 440 * 2 ** ((midi - MIDI_A4) / 12);
}

/** Reads a line such as `C4:2 r:1 | E4+G4`. A length lasts until the next, `r` rests, and bar lines are ignored. */
export function notesOf(line: string): Note[] {
  const notes: Note[] = [];
  let [start, length] = [0, 1];
  for (const word of line.split(/[\s|]+/).filter(Boolean)) {
    const [chord, beats] = word.split(':');
    if (beats) length = Number(beats);
    if (chord !== 'r')
      notes.push(...chord.split('+').map((name) => ({ start, length, hz: frequencyOf(name) })));
    start += length;
  }
  return notes;
}
