/** The bold names of a reply's rows, as a member sees them. */
export const rowsOf = (reply) =>
  [...reply.raw.matchAll(/^(?:\d+\\\. )?\*\*((?:\\.|[^\\])+?)\*\*(?= ·|$)/gm)].map(([, name]) =>
    name.replace(/\\(.)/g, '$1'),
  );

const canPress = (reply, label) => reply.buttons.some((button) => button.label === label && !button.disabled);

/** Presses Next or Previous to the end. Returns the rows of each page seen. */
export async function pagesOf(reply, label = 'Next') {
  const pages = [rowsOf(reply)];
  while (canPress(reply, label)) pages.push(rowsOf(await reply.click(label)));
  return pages;
}

/** The titles of a playlist, in order. */
export const titlesIn = async (member, playlist) =>
  (await pagesOf(await member.run('playlist show', { playlist }))).flat();

export const namesOf = (choices) => choices.map(({ name }) => name);

/** Makes a playlist of the catalogue's tracks with these titles. */
export async function makePlaylist(member, name, titles = []) {
  const reply = await member.run('playlist create', { name });
  for (const track of titles) await member.run('playlist add', { track, playlist: name });
  return reply;
}

/** The form that a reply opens. A slow bot offers a button instead, which is then pressed. */
export async function formOf(opening, label = 'Edit') {
  let reply = await opening;
  while (!reply.modal) reply = await reply.click(label);
  return reply;
}

export const textOf = async (reply) => (await reply).text;

export const labelsOf = ({ buttons }) => buttons.map(({ label }) => label);
