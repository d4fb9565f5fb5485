import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/program.ts';

const MODULE = new URL('../../../src/playground/stand-in/voice/certificate.ts', import.meta.url);
const PRINT_CA_FILE = `
  import { readFileSync } from 'node:fs';
  import { loopbackCertificate } from '${MODULE}';
  console.log(readFileSync((await loopbackCertificate()).caFile, 'utf8'));`;

test('the CA file keeps what was trusted before, holds no key, and outlives no process', () => {
  const folder = scratchFolder();
  const trusted = join(folder, 'trusted.pem');
  writeFileSync(trusted, "# The host's own authorities\n");
  const [ended, running] = [spawnSync(process.execPath, ['-v']).pid, process.pid].map(
    (pid) => `playlist-bot-ca-${pid}-abcdef`,
  );
  for (const name of [ended, running]) mkdirSync(join(folder, name));

  const text = execFileSync(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '-e', PRINT_CA_FILE],
    {
      env: { ...process.env, TMPDIR: folder, NODE_EXTRA_CA_CERTS: trusted },
      encoding: 'utf8',
    },
  );
  expect(text.match(/BEGIN [\w ]+|# .*/g)).toEqual(['BEGIN CERTIFICATE', "# The host's own authorities"]);
  expect(readdirSync(folder).filter((name) => name.startsWith('playlist-bot-ca-'))).toEqual([running]);
});
