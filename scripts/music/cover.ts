export const COVER_SIZE = 192;

type Colour = number[];

/** Colours as 0xRRGGBB. */
export interface Palette {
  sky: number;
  horizon: number;
  sun: number;
}

const channelsOf = (colour: number): Colour => [colour >> 16, (colour >> 8) & 0xff, colour & 0xff];

function mix(from: Colour, to: Colour, share: number): Colour {
  const bounded = Math.min(1, Math.max(0, share));
  return from.map((value, index) => value + bounded * (to[index] - value));
}

/** A sun behind hills that are sine waves, as RGB bytes. */
export function drawCover(palette: Palette): Buffer {
  const [sky, horizon, sun] = [palette.sky, palette.horizon, palette.sun].map(channelsOf);
  const phase = palette.sky % 7;
  const pixels = Buffer.alloc(3 * COVER_SIZE ** 2);
  for (let index = 0; index < COVER_SIZE ** 2; index++) {
    const [x, y] = [(index % COVER_SIZE) / COVER_SIZE, Math.floor(index / COVER_SIZE) / COVER_SIZE];
    let colour = mix(sky, horizon, y / 0.65);
    // Scaled to pixels, a distance from an edge blends just that edge.
    colour = mix(colour, sun, (0.19 - Math.hypot(x - 0.35 - 0.05 * phase, y - 0.44)) * COVER_SIZE);
    for (const hill of [0, 1, 2]) {
      const ridge = 0.6 + 0.12 * hill + 0.04 * Math.sin((6 + 2 * hill) * x + phase + 2 * hill);
      const shade = mix(horizon, sky, 0.5 + 0.25 * hill).map((value) => value * (0.9 - 0.18 * hill));
      colour = mix(colour, shade, (y - ridge) * COVER_SIZE);
    }
    pixels.set(colour.map(Math.round), 3 * index);
  }
  return pixels;
}
