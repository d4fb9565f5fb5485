import { rmSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { DAY_MS } from '../../../support/time.ts';

export const LOOPBACK = '127.0.0.1';
const IP_ADDRESS = 7;
const FOLDER_NAME = /^playlist-bot-ca-(\d+)-\w{6}$/;

export interface Certificate {
  key: string;
  cert: string;
  /** For `NODE_EXTRA_CA_CERTS`: this certificate, and those that the variable already named. */
  caFile: string;
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** A process that was killed could not remove its own folder. */
async function removeLeftovers(): Promise<void> {
  for (const name of await readdir(tmpdir())) {
    const pid = FOLDER_NAME.exec(name)?.[1];
    if (pid && hasEnded(Number(pid))) await rm(join(tmpdir(), name), { recursive: true }).catch(() => {});
  }
}

async function create(): Promise<Certificate> {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'playlist-bot playground' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY_MS),
    // Not an authority, so trusting it trusts nothing but loopback.
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'subjectAltName', altNames: [{ type: IP_ADDRESS, ip: LOOPBACK }] },
    ],
  });
  const inherited = process.env.NODE_EXTRA_CA_CERTS;
  // Node, too, carries on without a file that it cannot read.
  const others = inherited ? await readFile(inherited, 'utf8').catch(() => '') : '';
  await removeLeftovers().catch(() => {});
  const folder = await mkdtemp(join(tmpdir(), `playlist-bot-ca-${process.pid}-`));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const caFile = join(folder, 'ca.pem');
  await writeFile(caFile, `${cert}\n${others}`);
  return { key, cert, caFile };
}

let certificate: Promise<Certificate> | undefined;

/** This process's certificate for 127.0.0.1. Its key never leaves memory. */
export function loopbackCertificate(): Promise<Certificate> {
  certificate ??= create();
  return certificate;
}
