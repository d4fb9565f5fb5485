import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { numbered, read } from './reading.ts';

const csv = (names) => `artist;title\n${names.map((pair) => `${pair.join(';')}\n`).join('')}`;
const pairs = (text) => text.split(' | ').map((pair) => pair.split(' / '));

test.each([
  ['utf8', true],
  ['utf8', false],
  ['utf16le', true],
  ['utf16le', false],
  ['utf16be', true],
  ['utf16be', false],
  ['utf32le', true],
])('reads %s (mark: %s)', async (encoding, addBOM) => {
  const names = pairs('Rødgrød / Años 夜 🎸 | Кино / Звезда');
  expect((await read(iconv.encode(csv(names), encoding, { addBOM }))).names).toEqual(names);
});

test.each([
  ['cp1252', 'Beyoncé / Halo'],
  ['cp1252', 'Björk / Jóga | Sigur Rós / Hoppípolla | Mötley Crüe / Don’t Go Away Mad'],
  ['cp1252', 'Édith Piaf / Hymne à l’amour | Mylène Farmer / Désenchantée'],
  ['cp1252', 'Die Ärzte / Männer sind Schweine | Grönemeyer / Straße'],
  ['cp1252', 'João Gilberto / Coração | Maná / ¿Dónde jugarán los niños?'],
  ['cp1252', 'MØ / Final Song | Röyksopp / Så här | Kaizers Orchestra / Død manns tango'],
  ['cp1252', 'Queen / Don’t Stop – Live'],
  ['cp1252', 'Sigur Rós / Með suð í eyrum | Ásgeir / Þennan dag'],
  ['cp1252', 'Lucio Battisti / Perché no | Mina / Città vuota | Zucchero / Così celeste'],
  ['cp1252', 'BEYONCÉ / DÉJÀ VU'],
  ['cp1250', 'Czesław Niemen / Dziwny jest ten świat'],
  ['cp1250', 'Karel Kryl / Bratříčku, zavírej vrátka | Věra Špinarová / Jednoho dne se vrátíš'],
  ['cp1250', 'Omega / Gyöngyhajú lány | Illés / Az első szerelem | Tűzkerék / Erdő'],
  ['cp1250', 'Đorđe Balašević / Priča o Vasi'],
  ['cp1250', 'Antonín Dvořák / Largo'],
  ['iso-8859-2', 'Maanam / Kocham cię, kochanie moje | Dżem / Śpiąca królewna | Kult / Gdy nie ma dzieci są'],
  ['cp1251', 'Кино / Группа крови'],
  ['cp1251', 'ДДТ / Осень | Queen / Innuendo'],
  ['cp1251', 'Океан Ельзи / Обійми | Скрябін / Старі фотографії'],
  ['koi8-r', 'Аквариум / Город золотой | Кино / Кукушка'],
  ['cp866', 'Аквариум / Город золотой | Кино / Кукушка'],
  ['cp1253', 'Μίκης Θεοδωράκης / Άρνηση | Χάρις Αλεξίου / Οι φίλοι'],
  ['cp1254', 'Barış Manço / Dağlar Dağlar | Sezen Aksu / Gülümse'],
  ['cp1255', 'עפרה חזה / ירושלים של זהב | אריק איינשטיין / אני ואתה'],
  ['cp1256', 'فيروز / حبيتك بالصيف | أم كلثوم / ألف ليلة وليلة'],
  ['cp1257', 'Prāta Vētra / Četri krasti | Līvi / Dzimtā valoda | Jumprava / Ziemeļmeita'],
  ['cp874', 'คาราบาว / วณิพก | เบิร์ด ธงไชย / สบาย สบาย'],
  ['macintosh', 'Beyoncé / Déjà Vu | Björk / Jóga | Motörhead / Don’t'],
  ['cp932', '宇多田ヒカル / 初恋'],
  ['cp932', '米津玄師 / Lemon | 椎名林檎 / 本能'],
  ['euc-jp', '坂本九 / 上を向いて歩こう | スピッツ / チェリー'],
  ['gbk', '周杰伦 / 晴天 | 王菲 / 红豆'],
  ['gbk', '陈奕迅 / 十年'],
  ['big5', '周杰倫 / 晴天 | 鄧麗君 / 月亮代表我的心'],
  ['cp949', '아이유 / 좋은 날 | 방탄소년단 / 봄날'],
  ['cp949', '싸이 / 강남스타일'],
])('recognises %s from %s', async (page, text) => {
  const { names, layout } = await read(iconv.encode(csv(pairs(text)), page));
  expect(names).toEqual(pairs(text));
  expect(layout.notes[0]).toContain('save the file as UTF-8');
});

test('finds a code page whose only trace is on the last line', async () => {
  const names = [...numbered(20_000, (n) => ['Band', `Song ${n}`]), ['Motörhead', 'Overkill']];
  expect((await read(iconv.encode(csv(names), 'cp1252'))).names.at(-1)).toEqual(['Motörhead', 'Overkill']);
});

test.each(['Morgengruß', 'Cam’ron'])(
  'a last line of %s without a line end is Windows-1252',
  async (title) => {
    expect((await read(iconv.encode(`artist,title\nOwls,${title}`, 'cp1252'))).names).toEqual([
      ['Owls', title],
    ]);
  },
);

test('keeps UTF-8 around a stray byte of a code page', async () => {
  const bytes = Buffer.concat([
    Buffer.from(csv(pairs('Björk / Jóga'))),
    iconv.encode('Zoë;Sunshine\n', 'cp1252'),
  ]);
  expect((await read(bytes)).names).toEqual(pairs('Björk / Jóga | Zoë / Sunshine'));
});

test('keeps characters and line ends whole across chunks', async () => {
  const names = numbered(9000, (n) => [`夜${n}`, '🎸'.repeat(1 + (n % 5))]);
  const file = await read(csv(names).replaceAll('\n', '\r\n'));
  expect(file.names).toEqual(names);
  expect(file.usable.at(-1).line).toBe(9001);
});

test('keeps long names without spaces whole across chunks', async () => {
  const names = numbered(200, (n) => [`夜${n}`, '夜'.repeat(490)]);
  expect(await read(csv(names))).toMatchObject({ names, layout: { notes: [] } });
});

test('composes accents that were saved apart', async () => {
  expect((await read(csv([['Beyonce\u0301', 'Halo']]))).names).toEqual([['Beyoncé', 'Halo']]);
});
