import type { Deps } from '../../actions/context.ts';
import { createRest } from '../../discord/application.ts';
import type { MemberDirectory } from '../../discord/member-directory.ts';
import { findFfmpeg } from '../../library/ffmpeg.ts';
import { openSources } from '../../library/registry.ts';
import { AudioProcess } from '../../player/audio-process.ts';
import { Players } from '../../player/players.ts';
import type { VoiceGateway } from '../../player/voice-gateway.ts';
import type { Log } from '../../support/log.ts';
import { withTimeout } from '../../support/time.ts';
import { PlayerCards } from '../../views/playback/player-cards.ts';
import type { Defer } from './shutdown.ts';

const FINISH_CARDS_WITHIN_MS = 3000;

/** Wires playback. The audio process starts now, so that no member waits for it. */
export async function runPlayers(
  deps: Deps,
  { gateway, members, log }: { gateway: VoiceGateway; members: MemberDirectory; log: Log },
  defer: Defer,
) {
  const { settings, store } = deps;
  const sources = openSources(settings, store.uploads);
  const ffmpeg = await findFfmpeg(settings);
  const audio = new AudioProcess({ settings, ffmpeg }, log);
  defer(() => audio.stop());
  await audio.start();

  const cards = new PlayerCards({ rest: createRest(settings), members, sources, log });
  const players = new Players({ ...deps, sources, gateway, audio, log });
  players.on('change', (player) => cards.refresh(player));
  players.on('released', (...released) => void cards.retire(...released));
  defer(() => players.close().then(() => withTimeout(FINISH_CARDS_WITHIN_MS, cards.idle())));
  return { players, sources, ffmpeg, audio };
}
