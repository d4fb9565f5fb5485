import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createPlaylist } from '../../../src/actions/playlists/create.ts';
import {
  addEntry,
  dedupePlaylist,
  moveEntry,
  removeEntry,
  sortPlaylist,
} from '../../../src/actions/playlists/entries.ts';
import { inviteEditor } from '../../../src/actions/playlists/sharing.ts';
import { undoChange } from '../../../src/actions/playlists/undo.ts';
import { localInteractionId } from '../../../src/music/ids.ts';
import { parseOwnTrack } from '../../../src/music/links/own-track.ts';
import { useApp } from '../../support/app.ts';

const app = useApp();

/**
 * A list of places, in which an entry that leaves a place keeps it empty. It knows nothing of fractional
 * indexes: undo puts an entry back in the place that it left, unless somebody has placed it anew since.
 */
class Model {
  places = [];
  history = [[], []];

  get filled() {
    return this.places.filter((place) => place.entry);
  }
  placeOf = (entry) => this.places.find((place) => place.entry === entry);

  add(editor, entry) {
    this.places.push({ entry });
    this.history[editor].push(() => {
      if (this.placeOf(entry)) this.placeOf(entry).entry = null;
    });
  }

  remove(editor, places) {
    const entries = places.map((place) => place.entry);
    for (const place of places) place.entry = null;
    this.history[editor].push(() => {
      for (const [index, place] of places.entries()) place.entry = entries[index];
    });
  }

  /** `to` holds new places, with the entries in them, that are already in the list. */
  #relocate(editor, from, to, isDisturbed) {
    const entries = to.map((place) => place.entry);
    for (const place of from) place.entry = null;
    this.history[editor].push(() => {
      if (
        entries.some((entry, index) => this.placeOf(entry) && this.placeOf(entry) !== to[index]) ||
        isDisturbed()
      )
        return;
      for (const [index, place] of to.entries()) [from[index].entry, place.entry] = [place.entry, null];
    });
  }

  move(editor, from, position) {
    const others = this.filled.filter((place) => place !== from);
    const [low, high] = [others[position - 1], others[position]];
    const at = high ? (low ? this.places.indexOf(low) + 1 : 0) : this.places.length;
    const to = { entry: from.entry };
    // Among empty places, a move's own place is not defined; nor is the order once those fill again.
    const gap = high ? this.places.slice(at, this.places.indexOf(high)) : [];
    for (const place of gap) place.rivals = [...(place.rivals ?? []), to];
    this.places.splice(at, 0, to);
    this.#relocate(editor, [from], [to], () => false);
  }

  sort(editor) {
    const from = this.filled.toSorted((a, b) => a.entry.title.localeCompare(b.entry.title));
    const to = from.map(({ entry }) => ({ entry }));
    const sorted = new Set(from.map(({ entry }) => entry));
    this.places.push(...to);
    const hasIntruder = () =>
      this.places.slice(0, this.places.indexOf(to.at(-1))).some(({ entry }) => entry && !sorted.has(entry));
    this.#relocate(editor, from, to, hasIntruder);
  }
}

const step = fc.record({
  editor: fc.nat(1),
  kind: fc.constantFrom(
    'add',
    'add',
    'add',
    'remove',
    'move',
    'move',
    'sort',
    'dedupe',
    'undo',
    'undo',
    'undo',
  ),
  a: fc.nat(99),
  b: fc.nat(99),
});

it('agrees with a simple model over random edits and undos by two editors', async () => {
  const services = { store: app.store, settings: app.settings };
  let lastId = BigInt(localInteractionId());
  let undos = 0;
  const run = async (steps) => {
    const users = [String(++lastId), String(++lastId)];
    const as = (editor) => ({
      userId: users[editor],
      name: 'Editor',
      guildId: null,
      interactionId: String(++lastId),
    });
    const { playlist } = await createPlaylist(services, as(0), 'create', { chosen: 'Joint' });
    await inviteEditor(services, as(0), playlist.id, users[1]);
    const model = new Model();

    for (const { editor, kind, a, b } of steps) {
      const { filled } = model;
      const picked = filled[a % filled.length];
      const repeats = filled.filter(
        (place, index) => filled.findIndex(({ entry }) => entry.title === place.entry.title) < index,
      );
      if (kind === 'add') {
        const title = 'ABCDE'[a % 5];
        const { change } = await addEntry(
          services,
          as(editor),
          playlist.id,
          parseOwnTrack(`Artist - ${title}`),
        );
        model.add(editor, { id: change.added[0].id, title, addedBy: users[editor] });
      } else if (kind === 'remove' && picked) {
        await removeEntry(services, as(editor), playlist.id, picked.entry.id);
        model.remove(editor, [picked]);
      } else if (kind === 'move' && picked && picked !== filled[b % filled.length]) {
        await moveEntry(services, as(editor), playlist.id, picked.entry.id, (b % filled.length) + 1);
        model.move(editor, picked, b % filled.length);
      } else if (kind === 'sort' && picked) {
        await sortPlaylist(services, as(editor), playlist.id, 'title');
        model.sort(editor);
      } else if (kind === 'dedupe' && repeats.length > 0) {
        await dedupePlaylist(services, as(editor), playlist.id);
        model.remove(editor, repeats);
      } else if (kind === 'undo' && model.history[editor].length > 0) {
        await undoChange(services, as(editor), null);
        model.history[editor].pop()();
        undos++;
      }

      const stored = (await app.store.entries.all(playlist)).map(({ id, track, addedBy }) => ({
        id,
        title: track.title,
        addedBy,
      }));
      const expected = model.filled.map(({ entry }) => entry);
      if (model.filled.some(({ rivals = [] }) => rivals.some((rival) => rival.entry))) {
        const byId = (entries) => entries.toSorted((x, y) => x.id.localeCompare(y.id));
        expect(byId(stored)).toEqual(byId(expected));
        return;
      }
      expect(stored).toEqual(expected);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), run), {
    seed: 20_261_220,
    numRuns: 30,
  });
  expect(undos).toBeGreaterThan(50);
});
