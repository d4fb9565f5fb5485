// Lists of videos, whose names have to be found in a video's title and its channel.
import { namesOfVideo } from '../../../music/links/video-titles.ts';
import { clean } from '../../cells/row.ts';
import type { JsonRecord } from './records.ts';
import { jsonFormat } from './tracks.ts';

/** Google words each entry in the account's language. */
const WATCHED =
  /^(?:Watched|Has visto|Viste|Vous avez regardé|Hai guardato|Assistiu a|Je hebt naar|Obejrzano:|Просмотрено видео) | (?:angesehen|gekeken|を視聴しました|izlendi)$/;

const textOf = (values: JsonRecord['values'], key: string): string => clean(values.get(key)?.[0] ?? '');

export const youtubeHistory = jsonFormat({
  extensions: ['json'],
  summary: "YouTube Music's history",
  mark: /^\s*\[\s*\{.*"header"\s*:\s*"YouTube( Music)?"/s,
  tracks: '[]',
  playlistName: 'YouTube Music history',
  unit: 'seconds',
  fields: { titleUrl: 'link' },
  special(values) {
    const channel = textOf(values, 'subtitles[].name');
    if (!channel) return 'a search or a removed video';
    if (textOf(values, 'header') !== 'YouTube Music' && !/( - Topic|VEVO)$/.test(channel)) return 'a video';
    return namesOfVideo(textOf(values, 'title').replace(WATCHED, ''), channel);
  },
});

export const redPlaylist = jsonFormat({
  extensions: ['json', 'txt'],
  summary: 'Playlist of the Red bot',
  mark: /"tracks"\s*:\s*\[\s*\{.*"isSeekable"\s*:/s,
  tracks: '.tracks[]',
  unit: 'milliseconds',
  fields: { 'info.uri': 'link', 'info.length': 'length' },
  special: (values) =>
    textOf(values, 'info.isStream') === 'true'
      ? 'a live stream'
      : namesOfVideo(textOf(values, 'info.title'), textOf(values, 'info.author')),
});
