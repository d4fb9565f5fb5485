import { setTimeout as sleep } from 'node:timers/promises';
import { type BrowserContext, chromium, type Locator, type Page } from 'playwright-core';
import which from 'which';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .map((name) => which.sync(name, { nothrow: true }))
  .find(Boolean);

export const hasChromium = Boolean(executablePath);

export const DESKTOP = { width: 1180, height: 820 };
export const PHONE = { width: 390, height: 800 };

type Name = string | RegExp;
/** Text to type, text to type before picking a suggestion, or a file by its path or content. */
type Filling = string | number | boolean | { type?: string; pick: Name } | { path: string } | TestFile;
type TestFile = { name: string; data: Buffer | string };

/** Runs in the page, and passes whatever goes to the speakers through an analyser as well. */
const TAP_SPEAKERS = `{
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      window.speakerTap ??= new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 });
      connect.call(this, window.speakerTap);
    }
    return connect.call(this, target, ...rest);
  };
}`;
const QUIET_DECIBELS = -70;
const PATIENCE_MS = 20_000;

/** The playground's page, used as a person would. Actions resolve once the bot has answered. */
export class ChatPage {
  readonly page: Page;
  /** Script errors, breaches of the content security policy, and requests to other origins. */
  readonly problems: string[] = [];

  constructor(page: Page, url: string) {
    this.page = page;
    page.on('pageerror', (error) => this.problems.push(error.message));
    page.on('console', (line) => line.text().includes('Content Security') && this.problems.push(line.text()));
    page.on('request', (request) => request.url().startsWith(url) || this.problems.push(request.url()));
  }

  get messages() {
    return this.page.locator('article');
  }

  get lastMessage() {
    return this.messages.last();
  }

  /** The last message that holds the text, for `click` when a later one has come. */
  messageWith(text: Name) {
    return this.messages.filter({ hasText: text }).last();
  }

  /** Types a whole line, such as `/artists A desc` or a message, and presses Enter. Resolves to the last message's text. */
  async type(line: string) {
    await this.#start(line);
    await this.page.keyboard.press('Enter');
    return this.#settled();
  }

  async postFiles(files: { name: string; data: Buffer }[]) {
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.page.getByRole('button', { name: 'Post files' }).click(),
    ]);
    await chooser.setFiles(files.map(({ name, data }) => ({ name, mimeType: '', buffer: data })));
    return this.#settled();
  }

  /** Pastes the text and sends it as a message. */
  async post(text: string) {
    await this.#start('');
    await this.page.keyboard.insertText(text);
    await this.page.getByRole('button', { name: 'Send', exact: true }).click();
    return this.#settled();
  }

  /** Opens a message's Apps menu, and resolves to what it lists. */
  async openApps({ message = this.lastMessage } = {}) {
    await message.getByRole('button', { name: 'Apps', exact: true }).click();
    await message.getByRole('menu').waitFor();
    return message.getByRole('menuitem').allInnerTexts();
  }

  async runOnMessage(command: string, { message = this.lastMessage } = {}) {
    await this.openApps({ message });
    await message.getByRole('menuitem', { name: command, exact: true }).click();
    return this.#settled();
  }

  /** Picks a command, such as `playlist add`, and fills in its options without sending it. */
  async compose(command: string, options: Record<string, Filling> = {}) {
    await this.#start(`/${command}`);
    await this.page.locator('#menu [role=option]').first().click();
    for (const [name, filling] of Object.entries(options)) await this.#fill(name, filling);
  }

  async run(command: string, options: Record<string, Filling> = {}) {
    await this.compose(command, options);
    await this.page.getByRole('button', { name: 'Send', exact: true }).click();
    return this.#settled();
  }

  /** The suggestions on show, once they fit the text typed. */
  async suggestions() {
    const menu = this.page.locator('#menu[aria-busy=false]');
    await menu.waitFor({ state: 'attached' });
    return (await menu.getByRole('option').allInnerTexts()).map((text) => text.trim());
  }

  async click(label: Name, { nth = 0, message = this.lastMessage } = {}) {
    const buttons = message.locator('.body').getByRole('button', { name: label, exact: true });
    const byLabel = message.locator(`[data-label=${JSON.stringify(`${label}`)}]`);
    await buttons.or(byLabel).nth(nth).click();
    return this.#settled();
  }

  async select(
    label: Name,
    { placeholder, message = this.lastMessage }: { placeholder?: Name; message?: Locator } = {},
  ) {
    await message.locator('.select').getByRole('button', { name: placeholder }).first().click();
    await message.getByRole('option', { name: label }).first().click();
    return this.#settled();
  }

  /** Fills in the open form by its fields' labels, and submits it. */
  async submit(fields: Record<string, string | { name: string; data: Buffer }> = {}) {
    const dialog = this.page.getByRole('dialog');
    for (const [label, value] of Object.entries(fields)) {
      const field = dialog.getByLabel(label, { exact: true });
      if (typeof value === 'object')
        await field.setInputFiles({ name: value.name, mimeType: '', buffer: value.data });
      else if (await field.evaluate((element) => element.tagName === 'SELECT'))
        await field.selectOption(value);
      else await field.fill(value);
    }
    await dialog.getByRole('button', { name: 'Submit' }).click();
    return this.#settled();
  }

  async download(name: Name = /./) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.page.locator('a.file', { hasText: name }).last().click(),
    ]);
    const chunks = await (await download.createReadStream()).toArray();
    return { name: download.suggestedFilename(), data: Buffer.concat(chunks) };
  }

  async switchTo(name: 'Admin' | 'Member 1' | 'Member 2' | 'Reader' | 'music' | 'Direct message') {
    const navigation = this.page.getByRole('navigation');
    await navigation.getByRole('button', { name }).click();
    await navigation.getByRole('button', { name, pressed: true }).waitFor();
  }

  /** Waits until the last message holds the text, and resolves to all of its text. */
  async until(text: Name, { timeout = 60_000 } = {}) {
    const body = this.lastMessage.locator('.body');
    await body.filter({ hasText: text }).waitFor({ timeout });
    return body.innerText();
  }

  async joinVoice() {
    await this.#voice.getByRole('button', { name: /^Join/ }).click();
    await this.#voice.getByRole('button', { name: /^Leave/ }).waitFor();
  }

  async leaveVoice() {
    await this.#voice.getByRole('button', { name: /^Leave/ }).click();
    await this.#voice.getByRole('button', { name: /^Join/ }).waitFor();
  }

  /** The names in the voice channel, in the order of joining. */
  inVoice() {
    return this.#voice.locator('.name').allTextContents();
  }

  /** The strongest frequency that the page is sending to the speakers, to within 6 Hz. Null in silence. */
  peakHz(): Promise<number | null> {
    return this.page.evaluate((quiet) => {
      const { speakerTap } = window as { speakerTap?: AnalyserNode };
      if (!speakerTap) return null;
      const decibels = new Float32Array(speakerTap.frequencyBinCount);
      speakerTap.getFloatFrequencyData(decibels);
      const peak = Math.max(...decibels);
      return peak < quiet
        ? null
        : (decibels.indexOf(peak) * speakerTap.context.sampleRate) / speakerTap.fftSize;
    }, QUIET_DECIBELS);
  }

  /** Waits for that tone from the speakers or, without one, for any sound. */
  hears(hz?: number) {
    const fits = (peak: number | null) => peak !== null && Math.abs(peak - (hz ?? peak)) <= 10;
    return this.#listen(fits, hz ? `${hz} Hz` : 'sound');
  }

  silence() {
    return this.#listen((peak) => peak === null, 'silence');
  }

  async screenshot(path: string) {
    await this.page.mouse.move(0, 0);
    await this.page.screenshot({ path, animations: 'disabled' });
  }

  /** Another tab of the same browser, which can be another member. */
  newTab() {
    return openTab(this.page.context(), new URL(this.page.url()).origin);
  }

  async close() {
    await this.page.context().browser()?.close();
  }

  get #voice() {
    return this.page.getByRole('region', { name: 'Voice channel' });
  }

  async #listen(fits: (peak: number | null) => boolean, wanted: string) {
    const deadline = performance.now() + PATIENCE_MS;
    for (let peak = await this.peakHz(); !fits(peak); peak = await this.peakHz()) {
      if (performance.now() > deadline) {
        throw new Error(
          `Expected ${wanted}, and heard ${peak === null ? 'nothing' : `${Math.round(peak)} Hz`}.`,
        );
      }
      await sleep(20);
    }
  }

  async #start(text: string) {
    const cancel = this.page.getByRole('button', { name: 'Cancel the command' });
    if (await cancel.isVisible()) await cancel.click();
    await this.page.getByRole('combobox', { name: 'Message or command', exact: true }).clear();
    await this.page.keyboard.type(text);
  }

  async #fill(name: string, filling: Filling) {
    const field = this.page.locator(`.field input[name="${name}"]`);
    if (typeof filling !== 'object') return field.fill(`${filling}`);
    if ('path' in filling) return field.setInputFiles(filling.path);
    if ('data' in filling) {
      return field.setInputFiles({ name: filling.name, mimeType: '', buffer: Buffer.from(filling.data) });
    }
    await field.fill(filling.type ?? '');
    await this.suggestions();
    return this.page.locator('#menu').getByRole('option', { name: filling.pick }).first().click();
  }

  /** Rejects with the page's own words if it shows an error. */
  async #settled() {
    await this.page.locator('main[aria-busy=false]').waitFor();
    const [error] = await this.page.getByRole('alert').allInnerTexts();
    if (error) throw new Error(error);
    await this.lastMessage.locator('.thinking').waitFor({ state: 'detached' });
    return (await this.lastMessage.locator('.body').allInnerTexts()).join('');
  }
}

async function openTab(context: BrowserContext, url: string) {
  const page = await context.newPage();
  const chat = new ChatPage(page, url);
  await page.goto(url);
  await page.locator('.online').waitFor({ state: 'attached' });
  await page.locator('.starters button').first().waitFor();
  return chat;
}

/** Opens the playground in a Chromium of its own, and waits for the bot to be online with its commands. */
export async function openPlayground(url: string, { viewport = DESKTOP, scale = 1 } = {}) {
  if (!executablePath) throw new Error('There is no Chromium on PATH.');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  try {
    const context = await browser.newContext({ viewport, deviceScaleFactor: scale, locale: 'en-GB' });
    context.setDefaultTimeout(PATIENCE_MS);
    await context.addInitScript(TAP_SPEAKERS);
    return await openTab(context, url);
  } catch (error) {
    await browser.close();
    throw error;
  }
}
