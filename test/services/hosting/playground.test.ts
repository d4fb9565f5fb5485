import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freshVariables } from '../../support/app.ts';
import { hasChromium, openPlayground, PHONE } from '../../support/browser.ts';
import { csvFile } from '../../support/catalog.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { toneFile } from '../../support/playback/uploads.ts';
import { scratchFolder, startProgram } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

const variables = freshVariables();

async function openOnPhone(url) {
  const chat = await openPlayground(url, { viewport: PHONE });
  onTestFinished(() => chat.close());
  return chat;
}

it.skipIf(!hasChromium)(
  'takes an admin and a member from an upload to a playlist, in the page that start serves',
  async () => {
    const [url] = await startProgram(['start'], variables).until(/http:\/\/127\.0\.0\.1:\d+/);
    const chat = await openOnPhone(url);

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

    await chat.post('Hear this! https://open.spotify.com/track/4u7EnebtmKWzUH433cf5Qv?si=abc');
    expect(await chat.runOnMessage('Add to playlist')).toContain('Added A Spotify track to Road trip');
    await chat.click('Name it');
    expect(await chat.submit({ Artist: 'Nobody', Title: 'Nothing' })).toMatch(/is now Nothing.*Nobody/);

    await chat.type('/help');
    await chat.click('All commands');
    await chat.click('/playlist show');
    await chat.page.keyboard.type('Road trip\n');
    expect(await chat.until('3:45')).toContain('2 tracks');
    expect(chat.problems).toEqual([]);
  },
  120_000,
);

it.skipIf(lacks({ chromium: hasChromium, ffmpeg }, 'hearing the bot in the page'))(
  'lets a second member hear an imported playlist in the page, and vote to skip',
  async () => {
    const MUSIC_DIR = scratchFolder();
    for (const [title, hz] of Object.entries({ Low: 440, High: 880 }))
      await writeTone(join(MUSIC_DIR, `Sine/Waves/${title}.flac`), { hz, seconds: 120, sampleRate: 8000 });
    const [url] = await startProgram(['start'], { ...variables, MUSIC_DIR }).until(
      /http:\/\/127\.0\.0\.1:\d+/,
    );
    const chat = await openOnPhone(url);

    await chat.switchTo('Admin');
    await chat.run('catalog scan');
    await chat.until('2 added');
    await chat.switchTo('Member 1');
    await chat.joinVoice();
    await chat.run('playlist import', {
      file: csvFile([
        ['Sine', 'Low'],
        ['Nobody', 'Nothing'],
        ['Sine', 'High'],
      ]),
    });
    await chat.click('Play');
    await chat.messageWith('1 track was passed over').waitFor();

    await chat.switchTo('Member 2');
    await chat.joinVoice();
    await chat.hears(440);
    await chat.click('Skip', { message: chat.messageWith('Now playing') });
    await chat.until('1 of 2 votes to skip');
    await chat.switchTo('Member 1');
    await chat.type('/skip');
    await chat.hears(880);
    expect(chat.problems).toEqual([]);
  },
  120_000,
);

it.skipIf(lacks({ chromium: hasChromium, ffmpeg }, 'uploads and radio in the page'))(
  'lets a member upload what a playlist lacks, and hear that and the station that a curator adds',
  async () => {
    const program = startProgram(['start'], freshVariables());
    const [station, url] = await program.until(/(http:\/\/127\.0\.0\.1:\d+)\/station/);
    const chat = await openOnPhone(url);

    await chat.switchTo('Admin');
    await chat.type('/catalog uploads everyone');
    await chat.type('/radio remove Playground');
    await expect(chat.run('radio add', { station: 'https://radio.test/live' })).resolves.toContain(
      'WEB_AUDIO=true',
    );
    expect(await chat.run('radio add', { station })).toContain('Added the station Playground Radio');

    await chat.switchTo('Member 2');
    await chat.joinVoice();
    await chat.run('playlist import', {
      file: csvFile([
        ['Nora Vale', 'Glass Tide'],
        ['Nobody', 'Nothing'],
      ]),
    });
    expect(await chat.click('Play')).toContain('no audio for the 2 tracks');
    await chat.click('Upload');
    await chat.submit({ 'Glass Tide — Nora Vale': await toneFile('a.mp3', { hz: 880, seconds: 60 }) });
    await chat.until('Uploaded Glass Tide');
    await chat.click('Play');
    await chat.hears(880);

    await chat.type('/stop');
    await chat.silence();
    await chat.type('/radio play Playground');
    await chat.hears();
    await chat.messageWith(/Playground Radio\s*(Christian|Erik|Johann|Ludwig).* - /).waitFor();

    await chat.postFiles([await toneFile('Nobody - Nothing.ogg')]);
    await chat.runOnMessage('Upload to catalogue');
    await chat.until('Uploaded Nothing by Nobody');
    expect(chat.problems).toEqual([]);
  },
  120_000,
);

it.skipIf(!hasChromium)(
  'shows a member that a list was read the wrong way round, and mends it with one press',
  async () => {
    const [url] = await startProgram(['start'], variables).until(/http:\/\/127\.0\.0\.1:\d+/);
    const chat = await openOnPhone(url);

    await chat.switchTo('Member 1');
    await chat.run('playlist import', { file: { name: 'mix.txt', data: 'Night - Owls\nDawn - Larks' } });
    await chat.until('Artist: Night · Title: Owls');
    await chat.click('Swap artist and title');
    await chat.until('Artist: Owls · Title: Night');
    await chat.click('Show playlist');
    expect(await chat.until('2 tracks')).toMatch(/Night\s+Owls/);
    expect(chat.problems).toEqual([]);
  },
  120_000,
);
