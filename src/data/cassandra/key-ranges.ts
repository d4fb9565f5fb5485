import { uuidFromHex } from '../../music/ids.ts';

/** A clustering column, with its values laid along a line of numbers in Cassandra's own order. */
export interface KeyColumn {
  name: string;
  bits: bigint;
  valueAt(point: bigint): string;
}

/** From `low` up to, but not including, `high`. */
export type Range = [low: bigint, high: bigint];

const PARTS = 32n;

/** Empty for a range that is one point. */
export function split([low, high]: Range): Range[] {
  if (high - low <= 1n) return [];
  const step = (high - low + PARTS - 1n) / PARTS;
  const parts: Range[] = [];
  for (let from = low; from < high; from += step) parts.push([from, from + step < high ? from + step : high]);
  return parts;
}

const hexOf = (value: bigint, digits: number): string => value.toString(16).padStart(digits, '0');
const lowBits = (value: bigint, bits: bigint): bigint => value & ((1n << bits) - 1n);

function versionOne(point: bigint, lastBytes: bigint): string {
  const time = hexOf(lowBits(point >> 64n, 60n), 15);
  return uuidFromHex(`${time.slice(7)}${time.slice(3, 7)}1${time.slice(0, 3)}${hexOf(lastBytes, 16)}`);
}

/** Ordered by time, then by the last eight bytes, each read as signed. */
export const timeUuidColumn = (name: string): KeyColumn => ({
  name,
  bits: 124n,
  valueAt: (point) => versionOne(point, lowBits(point, 64n) ^ 0x8080808080808080n),
});

/** Ordered by version, then by time in version 1, and otherwise as written. */
export const uuidColumn = (name: string): KeyColumn => ({
  name,
  bits: 128n,
  valueAt(point) {
    const hex = hexOf(point, 32);
    return hex.startsWith('1')
      ? versionOne(point, lowBits(point, 64n))
      : uuidFromHex(`${hex.slice(1, 13)}${hex[0]}${hex.slice(13)}`);
  },
});

/** For ASCII text of up to `length` characters, such as an id. */
export const asciiColumn = (name: string, length: number): KeyColumn => ({
  name,
  bits: BigInt(7 * length),
  valueAt(point) {
    const codes = Array.from({ length }, (_, at) =>
      Number(lowBits(point >> BigInt(7 * (length - 1 - at)), 7n)),
    );
    return String.fromCharCode(...codes).replace(/\0+$/, '');
  },
});

export const wholeRange = (key: KeyColumn[]): Range => [
  0n,
  1n << key.reduce((sum, { bits }) => sum + bits, 0n),
];

function keyAt(key: KeyColumn[], point: bigint): string[] {
  let rest = point;
  return key
    .toReversed()
    .map(({ bits, valueAt }) => {
      const value = valueAt(lowBits(rest, bits));
      rest >>= bits;
      return value;
    })
    .reverse();
}

/** The CQL, beginning with AND, that narrows a read of one partition to the range. */
export function restrictionTo(key: KeyColumn[], [low, high]: Range): { cql: string; params: string[] } {
  const bounds = [
    ...(low > 0n ? [{ comparison: '>=', point: low }] : []),
    ...(high < wholeRange(key)[1] ? [{ comparison: '<', point: high }] : []),
  ];
  const [names, markers] = [key.map(({ name }) => name).join(', '), key.map(() => '?').join(', ')];
  return {
    cql: bounds.map(({ comparison }) => ` AND (${names}) ${comparison} (${markers})`).join(''),
    params: bounds.flatMap(({ point }) => keyAt(key, point)),
  };
}
