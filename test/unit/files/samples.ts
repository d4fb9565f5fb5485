// Each sample holds "Night" by Owls and then "Dawn" by Larks, and no other track.
export const NAMES = [
  ['Owls', 'Night'],
  ['Larks', 'Dawn'],
];

export const json = (value) => JSON.stringify(value, null, 1);
const each = (item) => NAMES.map(([artist, title]) => item(artist, title));
const lines = (line) => `${each(line).join('\n')}\n`;

export const spotifyItem = (artistName, trackName) => ({
  track: {
    trackName,
    artistName,
    albumName: 'Birds',
    trackUri: `spotify:track:${trackName.padEnd(22, '1')}`,
  },
  episode: null,
  localTrack: null,
});

export function itunesXml(playlists) {
  const tracks = NAMES.toReversed().map(
    ([artist, title], id) =>
      `<key>${id}</key><dict><key>Track ID</key><integer>${id}</integer><key>Name</key><string>${title}</string><key>Artist</key><string>${artist}</string></dict>\n`,
  );
  const lists = playlists.map(
    ([name, ids, flag = '']) =>
      `<dict><key>Name</key><string>${name}</string>${flag}<key>Playlist Items</key><array>${ids.map((id) => `<dict><key>Track ID</key><integer>${id}</integer></dict>`).join('')}</array></dict>\n`,
  );
  return `<plist><dict><key>Tracks</key><dict>${tracks.join('')}</dict><key>Playlists</key><array>${lists.join('')}</array></dict></plist>`;
}

export const SAMPLES = {
  PLS: '[playlist]\nFile2=D:\\Music\\Larks - Dawn.mp3\nFile1=a.mp3\nTitle1=Owls - Night\nLength1=225\nFile3=http://example.com:8000/\nTitle3=Bird FM - All day\nLength3=-1\nNumberOfEntries=3\n',
  CUE: 'REM GENRE Folk\nREM DATE 1999\nPERFORMER "Owls"\nTITLE "Birds"\nFILE "Owls - Birds.wav" WAVE\n  TRACK 01 AUDIO\n    TITLE "Night"\n    INDEX 01 00:00:00\n  TRACK 02 AUDIO\n    TITLE "Dawn"\n    PERFORMER "Larks"\n    INDEX 00 03:43:00\n    INDEX 01 03:45:10\n',
  WPL: '<?wpl version="1.0"?>\n<smil><body><seq>\n<media src="a.wma" trackArtist="Owls" trackTitle="Night" duration="225000"/>\n<media src="..\\Larks\\Birds\\02 Dawn.wma"/>\n</seq></body></smil>',
  'bare paths':
    '# Mine\n/home/ann/Music/Owls/Birds/01 Night.mp3\n/srv/Rock/Hits/02%20-%20Larks%20-%20Dawn.ogg\n',
  'an iTunes playlist': itunesXml([['Mix', [1, 0]]]),
  'a Rekordbox playlist':
    '<DJ_PLAYLISTS><COLLECTION><TRACK TrackID="1" Name="Larks - Dawn" Artist=""/><TRACK TrackID="2" Name="Night" Artist="Owls"/></COLLECTION><PLAYLISTS><NODE Name="ROOT"><NODE Name="Mix"><TRACK Key="2"/><TRACK Key="1"/></NODE></NODE></PLAYLISTS></DJ_PLAYLISTS>',
  'a Traktor playlist':
    '<NML><COLLECTION><ENTRY TITLE="Dawn" ARTIST="Larks"><LOCATION VOLUME="C:" DIR="/:" FILE="b"/></ENTRY><ENTRY TITLE="Night" ARTIST="Owls"><LOCATION VOLUME="C:" DIR="/:" FILE="a"/></ENTRY></COLLECTION><PLAYLISTS><NODE NAME="Mix"><PLAYLIST><ENTRY><PRIMARYKEY KEY="C:/:a"/></ENTRY><ENTRY><PRIMARYKEY KEY="C:/:b"/></ENTRY></PLAYLIST></NODE></PLAYLISTS></NML>',
  JSPF: json({
    playlist: {
      creator: 'Ann',
      track: each((creator, title) => ({ creator, title, duration: 225_000 })),
      title: 'Mix',
    },
  }),
  "Spotify's playlists": json({
    playlists: [
      {
        name: 'Mix',
        items: [
          spotifyItem('Owls', 'Night'),
          { track: null, episode: { episodeName: 'Talk', showName: 'Birds' } },
          { track: null, localTrack: { uri: 'spotify:local:::Larks+-+Dawn:200' } },
        ],
      },
    ],
  }),
  "Spotify's library": json({
    tracks: each((artist, track) => ({ artist, album: 'Birds', track, uri: 'spotify:track:x' })),
    albums: [{ artist: 'Wrens', album: 'Noon' }],
    bannedTracks: [{ artist: 'Crows', track: 'Caw' }],
  }),
  "Spotify's extended history": json(
    each((artist, title) => ({
      ms_played: 900,
      master_metadata_track_name: title,
      master_metadata_album_artist_name: artist,
      master_metadata_album_album_name: 'Birds',
    })),
  ),
  'our account export': json({
    format: 'playlist-bot account',
    playlists: [
      { name: 'Mix', entries: each((artist, title) => ({ artist, title, artists: [artist, 'Wrens'] })) },
    ],
    queues: [{ queued: [{ artist: 'Crows', title: 'Caw' }] }],
  }),
  'nested JSON': json({
    name: 'Mix',
    tracks: {
      items: each((artist, name) => ({
        track: {
          name,
          track: true,
          artists: [{ name: artist }],
          album: { name: 'Birds', artists: [{ name: 'Various' }] },
          duration_ms: 225_000,
        },
      })),
    },
  }),
  'JSON Lines': lines((artist, name) => JSON.stringify({ artist: { '#text': artist }, name })),
  'a Markdown table': `# Mix\n\n| Artist | Title |\n|:--|--:|\n${lines((artist, title) => `| **${artist}** | [${title}](https://example.com/a_(b)) |`)}`,
  'a Markdown list': `# Mix - 2024\n\n${lines((artist, title) => `- [x] **${artist}** - [${title}](https://example.com/a)`)}`,
  "a DJ set's list": '# [000] Owls - Night\n# [0??] ID - ID\n# [12] ?\n# Larks - Dawn\n',
  'a list with times': 'Owls - Night 0:00\nLarks - Topic - Dawn 3:45\n',
  'a list with tight dashes': 'Owls- Night\nLarks -Dawn\n',
  "foobar2000's list": 'Owls - [Birds CD1 #01] Night\nVarious - [Hits #02] Dawn // Larks\n',
  'a radio log': lines(
    (artist, title) => `Day,Show,Host\nMonday,Early Birds,Ann\nAt,Artist,Song\n8:02,${artist},${title}`,
  ),
  'favourites with albums':
    'Track name,Artist name,Playlist name,Type\nNight,Owls,Liked,Favorite\nNoon,Wrens,Albums,Album\nLarks - Dawn (Lyrics),,Mix,Playlist\n',
  'spare cells':
    'Title,Artist,Year,Styles,Album\nNight,Owls,1999,Folk,Pop,Birds\nDusk,Wrens,Crows,2000,Pop,Noon\nDawn,Larks,2001,Pop,Birds\n',
  channels: 'Channel,Title\nOwls - Topic,Night\nBird Records,Larks - Dawn (Official Video)\n',
};
