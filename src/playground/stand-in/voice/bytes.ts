// Big-endian numbers and MLS's vectors (RFC 9420, section 2.1).

export function uint(bytes: number, value: number | bigint): Buffer {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64BE(BigInt(value));
  return buffer.subarray(8 - bytes);
}

/** The parts after their length, whose top two bits say how wide it is. */
export function vector(...parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  if (length < 0x40) return Buffer.concat([uint(1, length), ...parts]);
  if (length < 0x4000) return Buffer.concat([uint(2, 0x4000 + length), ...parts]);
  return Buffer.concat([uint(4, 0x8000_0000 + length), ...parts]);
}
