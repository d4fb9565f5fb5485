import { EventEmitter } from 'node:events';
import pMap from 'p-map';
import type { Deps } from '../actions/context.ts';
import type { CardPlace, KeptQueue } from '../data/playback/queues.ts';
import { Library } from '../library/library.ts';
import type { Sources } from '../library/registry.ts';
import type { GuildId } from '../music/ids.ts';
import { entriesOf } from '../music/queue.ts';
import { Refusal } from '../support/errors.ts';
import { KeyedMutex } from '../support/keyed-mutex.ts';
import type { Log } from '../support/log.ts';
import { type Interval, startInterval, withTimeout } from '../support/time.ts';
import { pluralize } from '../support/words.ts';
import type { AudioProcess } from './audio-process.ts';
import { type Controller, Controls, NOTHING_PLAYS } from './controls.ts';
import { routeEvents } from './events.ts';
import { type Emptied, emptyKept, latestKept } from './kept.ts';
import { Player } from './player.ts';
import { decidesAlone, destinationOf, refuseOutsider } from './presence.ts';
import { Requesters } from './requesters.ts';
import { restorePlayer } from './restore.ts';
import { Snapshots } from './snapshots.ts';
import type { VoiceGateway } from './voice-gateway.ts';
import { rejoinBudget } from './voice-link.ts';

const SAVE_EVERY_MS = 5000;
/** A reply waits for its change to be stored, but the controls have to work while Cassandra is down. */
const WAIT_FOR_SAVE_MS = 1000;
const RESTORES_AT_ONCE = 10;
const NOT_KEPT =
  'That queue is no longer kept: it was brought back or emptied, or its day is over. Start something with /play.';

interface PlayersDeps extends Deps {
  sources: Sources;
  gateway: VoiceGateway;
  audio: AudioProcess;
  log: Log;
}

interface Events {
  change: [Player];
  /** A queue is no longer kept. */
  released: [guildId: GuildId, kept: KeptQueue, how: 'resumed' | 'emptied'];
}

/** The players of all servers. Commands for one server run in turn. */
export class Players extends EventEmitter<Events> {
  readonly #deps: PlayersDeps;
  readonly #players = new Map<GuildId, Player>();
  readonly #mutex = new KeyedMutex();
  readonly #rejoins = rejoinBudget();
  readonly #snapshots: Snapshots;
  #saving: Interval | undefined;
  /** Servers whose stored queue has yet to be taken up. Null until they are known. */
  #toRestore: Set<GuildId> | null = null;
  #isClosed = false;

  constructor(deps: PlayersDeps) {
    super();
    this.#deps = deps;
    this.#snapshots = new Snapshots(deps.store, deps.log);
    routeEvents(deps.gateway, deps.audio, this.#players);
  }

  /** To be called once the gateway is open. A server that is not online yet is taken up in a later round. */
  start(): void {
    const onError = (err: unknown) => this.#deps.log.warn({ err }, 'Could not take up the stored queues');
    this.#saving = startInterval({ everyMs: SAVE_EVERY_MS, firstAfterMs: 0, onError }, async () => {
      void this.#snapshots.saveAll();
      await this.#restoreAll();
    });
  }

  of(guildId: GuildId): Player | undefined {
    return this.#players.get(guildId);
  }

  /** Runs `use` for a member who may control the player that is there. */
  control<T>(guildId: GuildId, member: Controller, use: (controls: Controls) => T): Promise<T> {
    return this.#inTurn(guildId, member, use, async () => {
      const player = this.of(guildId);
      if (!player) throw new Refusal(NOTHING_PLAYS);
      refuseOutsider(this.#deps.gateway, player, member);
      return player;
    });
  }

  /** As `control`, but joins the member's channel first unless the bot is playing to others. */
  summon<T>(
    guildId: GuildId,
    member: Controller,
    cardPlace: CardPlace,
    use: (controls: Controls) => T,
  ): Promise<T> {
    return this.#inTurn(guildId, member, use, async () => {
      await this.#settle(guildId);
      return this.#arrive(guildId, member, cardPlace);
    });
  }

  /** Goes on with a request that a live player has taken, wherever the member is by now. */
  async proceed<T>(player: Player, member: Controller, use: (controls: Controls) => T): Promise<T> {
    const result = use(new Controls(player, member));
    await withTimeout(WAIT_FOR_SAVE_MS, this.#snapshots.save(player));
    return result;
  }

  /** Refuses as `summon` would, and changes nothing. */
  refuseUnlessSummonable(guildId: GuildId, member: Controller): void {
    destinationOf(this.#deps.gateway, guildId, this.of(guildId), member);
  }

  /** The queue that the server left off last. */
  async latestKept(guildId: GuildId): Promise<KeptQueue | null> {
    await this.#settleInTurn(guildId);
    return latestKept(this.#deps.store, guildId);
  }

  /** As `summon`, to play a queue that was kept. */
  bringBack(guildId: GuildId, member: Controller, cardPlace: CardPlace, id: string) {
    const { queues } = this.#deps.store;
    return this.#whenSettled(guildId, async () => {
      const kept = await queues.kept(guildId, id);
      if (!kept) throw new Refusal(NOT_KEPT);
      new Library(this.#deps.sources, guildId).requireAny(entriesOf(kept.queue).map(({ audio }) => audio));
      const player = await this.#arrive(guildId, member, cardPlace);
      const isAtOnce = !player.queue.current;
      player.bringBack(kept);
      // In this order, a crash in between loses nothing.
      await this.#snapshots.saveOrThrow(player);
      await queues.deleteKept(guildId, id);
      this.emit('released', guildId, kept, 'resumed');
      return { player, kept, isAtOnce };
    });
  }

  /** Takes the member's tracks out of the kept queues, and the others' too if no vote could go against that. */
  emptyKept(guildId: GuildId, member: Controller): Promise<Emptied> {
    const { store, gateway } = this.#deps;
    const whose = decidesAlone(gateway, guildId, member) ? 'all' : member.userId;
    return this.#whenSettled(guildId, async () => {
      const emptied = await emptyKept(store, guildId, whose);
      for (const kept of emptied.gone) this.emit('released', guildId, kept, 'emptied');
      return emptied;
    });
  }

  /** Leaves every channel, and keeps the queues for the next start. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const player of [...this.#players.values()]) player.end('shutdown');
    await withTimeout(SAVE_EVERY_MS, Promise.all([this.#snapshots.saveAll(), this.#saving?.stop()]));
  }

  /** To be asked just after a player was made, so that servers which arrive together cannot all pass. */
  get #isOverfull(): boolean {
    return this.#players.size > this.#deps.settings.MAX_PLAYERS;
  }

  async #inTurn<T>(
    guildId: GuildId,
    member: Controller,
    use: (controls: Controls) => T,
    find: () => Promise<Player>,
  ): Promise<T> {
    const { player, result } = await this.#mutex.runExclusive(guildId, async () => {
      const player = await find();
      return { player, result: use(new Controls(player, member)) };
    });
    await withTimeout(WAIT_FOR_SAVE_MS, this.#snapshots.save(player));
    return result;
  }

  #settleInTurn(guildId: GuildId): Promise<void> {
    return this.#whenSettled(guildId, async () => {});
  }

  #whenSettled<T>(guildId: GuildId, work: () => Promise<T>): Promise<T> {
    return this.#mutex.runExclusive(guildId, () => this.#settle(guildId).then(work));
  }

  /** Afterwards the server's last queue is either playing or kept, whether it was this process's or an earlier one's. */
  async #settle(guildId: GuildId): Promise<void> {
    if ((await this.#storedGuilds()).has(guildId) && !this.#isClosed) {
      const player = await restorePlayer(this.#deps, guildId, (...place) => this.#create(guildId, ...place));
      this.#toRestore?.delete(guildId);
      if (this.#isOverfull) player?.end('full');
      else await player?.link.rejoin();
    }
    await this.#snapshots.settle(guildId);
  }

  /** The player that takes the member's request. */
  async #arrive(guildId: GuildId, member: Controller, cardPlace: CardPlace): Promise<Player> {
    const destination = destinationOf(this.#deps.gateway, guildId, this.of(guildId), member);
    if (destination instanceof Player) return destination;
    const unheard = this.of(guildId);
    unheard?.end(unheard.queue.current ? 'alone' : 'idle');
    const player = await this.#create(guildId, destination, cardPlace);
    if (this.#isOverfull) {
      player.end('full');
      throw new Refusal(
        `The bot is playing in ${pluralize(this.#deps.settings.MAX_PLAYERS, 'other server')}, which is its limit. Try again later, or ask whoever hosts it to raise MAX_PLAYERS.`,
      );
    }
    await player.link.join().catch((error: unknown) => {
      player.end('lost');
      throw error;
    });
    return player;
  }

  async #create(guildId: GuildId, voiceChannelId: string, cardPlace: CardPlace): Promise<Player> {
    await this.#snapshots.settle(guildId);
    // A member stays who they are in the kept queues.
    const requesters = new Requesters(await this.#deps.store.queues.requesters(guildId));
    if (this.#isClosed) throw new Refusal('The bot is restarting. Try again in a minute.');
    const onChange = (player: Player) => {
      if (player.ending) this.#players.delete(guildId);
      void this.#snapshots.save(player);
      this.emit('change', player);
    };
    const player = new Player(guildId, voiceChannelId, cardPlace, {
      ...this.#deps,
      rejoins: this.#rejoins,
      onChange,
    });
    player.requesters = requesters;
    this.#players.set(guildId, player);
    this.#snapshots.follow(player);
    return player;
  }

  async #storedGuilds(): Promise<Set<GuildId>> {
    const stored = this.#toRestore ?? new Set(await this.#deps.store.queues.guilds());
    // Another caller may have read them meanwhile, and taken some up.
    this.#toRestore ??= stored;
    return this.#toRestore;
  }

  /** Takes up the stored queues of the servers that this process has online. */
  async #restoreAll(): Promise<void> {
    const online = [...(await this.#storedGuilds())].filter((guildId) =>
      this.#deps.gateway.isOnline(guildId),
    );
    await pMap(online, (guildId) => this.#settleInTurn(guildId), {
      concurrency: RESTORES_AT_ONCE,
      stopOnError: false,
    });
  }
}
