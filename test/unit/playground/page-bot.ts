import { Events } from 'discord.js';
import { button, card, connect, EPHEMERAL, field, input, option, row, select, text } from './small-bot.ts';

const TRACKS = ['Dancing Queen – ABBA', 'Waterloo – ABBA', 'Take On Me – a-ha', '東京の夜 – Night Owls'];
const choices = (...values) => values.map((value) => ({ name: value, value }));
const group = (name, options, more = {}) => ({
  name,
  description: `All about the ${name}`,
  options,
  ...more,
});

const COMMANDS = [
  group('register', []),
  group('artists', [option('letter', 3), option('order', 3, { choices: choices('asc', 'desc') })], {
    contexts: [0],
  }),
  group('playlist', [
    option('create', 1, { options: [option('name', 3, { required: true })] }),
    option('add', 1, {
      options: [
        option('track', 3, { required: true, autocomplete: true }),
        option('to', 4, { min_value: 1 }),
        option('member', 6),
      ],
    }),
  ]),
  group(
    'catalog',
    [option('import', 1, { options: [option('file', 11, { required: true }), option('preview', 5)] })],
    {
      default_member_permissions: '32',
    },
  ),
  { type: 3, name: 'Quote' },
  { type: 3, name: 'Pin', contexts: [0] },
  { type: 3, name: 'Report', default_member_permissions: '32' },
];

const listing = (page) =>
  card(
    text(`## Tracks\n-# Page ${page} of 3`),
    ...TRACKS.map((track, index) => ({
      type: 9,
      components: [text(`**[${track}](https://example.com/${index})**\n-# Pop · 3:45`)],
      accessory: button('Add', `add ${index}`),
    })),
    { type: 14 },
    row(select('letter', ['A', 'B', 'C'], { placeholder: 'Jump to a letter' })),
    row(
      button('Previous', `page ${page - 1}`, { disabled: page === 1 }),
      button('Next', `page ${page + 1}`, { style: 1 }),
      button('Edit'),
      button('Post', 'post', { emoji: { name: '📣' } }),
      { type: 2, style: 5, label: 'Listen', url: 'https://example.com' },
    ),
  );

const FORM = {
  custom_id: 'form',
  title: 'Edit the track',
  components: [
    field('Title', input('title', { value: 'Waterloo' })),
    field('Genre', select('genre', ['Pop', 'Rock'])),
    field('Notes', input('notes', { style: 2, required: false })),
  ],
};

async function command(i) {
  const options = i.options.data[0]?.options ?? i.options.data;
  const echo = text(options.map(({ name, value }) => `${name}=${value}`).join('; ') || 'No options');
  if (i.commandName === 'artists') return i.reply(card(echo, ...listing(1).components[0].components));
  if (i.commandName !== 'catalog') return i.reply(card(echo));
  await i.deferReply({ flags: EPHEMERAL });
  const upload = await (await fetch(i.options.getAttachment('file').url)).text();
  const files = [{ name: 'loud.csv', attachment: Buffer.from(upload.toUpperCase()) }];
  return i.editReply({
    ...card(text('Imported'), { type: 13, file: { url: 'attachment://loud.csv' } }),
    files,
  });
}

function quote(i) {
  const { author, content, embeds } = i.targetMessage;
  const said = [content, ...embeds.map(({ title }) => title)].join(' ').trim();
  return i.reply(card(text(`${i.commandName} of ${author.displayName}: ${said}`)));
}

function answer(i) {
  if (i.isMessageContextMenuCommand()) return quote(i);
  if (i.isChatInputCommand()) return command(i);
  if (i.isAutocomplete()) {
    const all = TRACKS.map((name, index) => ({ name, value: `id${index}` }));
    return i.respond(all.filter(({ name }) => name.toLowerCase().includes(i.options.getFocused())));
  }
  if (i.isStringSelectMenu()) return i.reply(card(text(`Letter ${i.values}`)));
  if (i.isModalSubmit()) {
    return i.reply(
      card(text(`${i.fields.getTextInputValue('title')} is ${i.fields.getStringSelectValues('genre')}`)),
    );
  }
  if (i.customId === 'Edit') return i.showModal(FORM);
  if (i.customId === 'post') return i.reply({ content: 'For everyone' });
  return i.update(listing(Number(i.customId.split(' ')[1])));
}

/** A bot with one of everything that the page can show. */
export const startPageBot = async (playground) =>
  (await connect(playground, COMMANDS, { allowedMentions: { parse: [] } })).on(
    Events.InteractionCreate,
    answer,
  );
