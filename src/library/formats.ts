const COMMON = /\.(flac|wav|opus|ogg|oga|m4a|mp3)$/i;
const RARER = /\.(aac|aif[cf]?|ape|caf|dsf|m4b|mka|mp[24c]|spx|tta|webm|wma|wv)$/i;
const MAYBE_OPUS = /\.(opus|ogg|oga)$/i;

/** The formats that are asked of a server as they are. It is left to convert the others. */
export const isCommonName = (name: string): boolean => COMMON.test(name);

/** The name only says that a file is meant as audio. Its content says which format it has. */
export const isPlayableName = (name: string): boolean => COMMON.test(name) || RARER.test(name);

/** Only Ogg Opus plays without it. */
export const needsFfmpeg = (name: string): boolean => !MAYBE_OPUS.test(name);
