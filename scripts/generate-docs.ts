import { writeFileSync } from 'node:fs';
import { packagePath } from '../src/support/package.ts';
import { generatedFiles } from './generated-files.ts';

for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(packagePath(path), text);
