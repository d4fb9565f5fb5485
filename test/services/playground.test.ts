import { expect, it, onTestFinished } from 'vitest';
import { freshVariables } from '../support/app.ts';
import { hasChromium, openPlayground, PHONE } from '../support/browser.ts';
import { csvFile } from '../support/catalog.ts';
import { startProgram } from '../support/program.ts';

it.skipIf(!hasChromium)(
  'takes an admin and a member from an upload to a playlist, in the page that start serves',
  async () => {
    const [url] = await startProgram(['start'], freshVariables()).until(/http:\/\/127\.0\.0\.1:\d+/);
    const chat = await openPlayground(url, { viewport: PHONE });
    onTestFinished(() => chat.close());

    await chat.switchTo('Admin');
    await chat.run('catalog import', {
      file: csvFile([
        ['Azzz <b>', 'Zither Dance', 'Zydeco', 225],
        ['', 'Nameless'],
      ]),
    });
    await chat.until('1 added, 0 updated, 0 unchanged, 0 repeated, 1 rejected');
    expect((await chat.download()).data.toString()).toContain('Nameless');

    await chat.switchTo('Member 2');
    expect(await chat.type('/register')).toContain('now registered');
    expect(await chat.type('/artists A desc')).toMatch(/Z to A.*\s+Azzz <b>/);
    expect(await chat.click('Next')).toContain('11–20');
    expect(await chat.type('/tracks search zither')).toContain('1 match');
    expect(await chat.run('tracks genre', { genre: { type: 'zyd', pick: 'Zydeco' } })).toContain(
      'Zither Dance',
    );
    await chat.type('/playlist create Road trip');
    await chat.run('playlist add', { track: { type: 'zither', pick: /Zither Dance/ } });
    expect(await chat.type('/playlist show Road trip')).toContain('1 track · 3:45');
    expect(chat.problems).toEqual([]);
  },
  120_000,
);
