const PLAYABLE = /\.(flac|wav|opus|ogg|oga|m4a|mp3)$/i;
const MAYBE_OPUS = /\.(opus|ogg|oga)$/i;

export const isPlayableName = (name: string): boolean => PLAYABLE.test(name);

/** Only Ogg Opus plays without it. */
export const needsFfmpeg = (name: string): boolean => !MAYBE_OPUS.test(name);
