import { EventEmitter } from 'node:events';
import pMap from 'p-map';
import type { Deps } from '../actions/context.ts';
import type { CardPlace } from '../data/queues.ts';
import { hasLibraryAccess } from '../library/access.ts';
import type { GuildId, UserId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import { KeyedMutex } from '../support/keyed-mutex.ts';
import type { Log } from '../support/log.ts';
import { type Interval, startInterval, withTimeout } from '../support/time.ts';
import type { AudioProcess } from './audio-process.ts';
import { type Controller, Controls, NOTHING_PLAYS } from './controls.ts';
import { Player } from './player.ts';
import { Requesters } from './requesters.ts';
import { Snapshots } from './snapshots.ts';
import type { VoiceGateway } from './voice-gateway.ts';

const SAVE_EVERY_MS = 5000;
/** A reply waits for its change to be stored, but the controls have to work while Cassandra is down. */
const WAIT_FOR_SAVE_MS = 1000;
const RESTORES_AT_ONCE = 10;

interface PlayersDeps extends Deps {
  gateway: VoiceGateway;
  audio: AudioProcess;
  log: Log;
}

/** The players of all servers. Commands for one server run in turn. */
export class Players extends EventEmitter<{ change: [Player] }> {
  readonly #deps: PlayersDeps;
  readonly #players = new Map<GuildId, Player>();
  readonly #mutex = new KeyedMutex();
  readonly #snapshots: Snapshots;
  #saving: Interval | undefined;
  /** Servers whose stored queue has yet to be taken up. Null until they are known. */
  #toRestore: Set<GuildId> | null = null;
  #isClosed = false;

  constructor(deps: PlayersDeps) {
    super();
    this.#deps = deps;
    this.#snapshots = new Snapshots(deps.store, deps.log);
    this.#routeEvents();
  }

  /** To be called once the gateway is open. A server that is not online yet is taken up in a later round. */
  start(): void {
    const onError = (err: unknown) => this.#deps.log.warn({ err }, 'Could not take up the stored queues');
    this.#saving = startInterval({ everyMs: SAVE_EVERY_MS, firstAfterMs: 0, onError }, async () => {
      for (const player of this.#players.values()) void this.#snapshots.saveAndForgetErased(player);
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
      this.#refuseOutsider(player, member);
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
      const destination = this.#destination(guildId, member);
      if (destination instanceof Player) return destination;
      const unheard = this.of(guildId);
      unheard?.end(unheard.queue.current ? 'alone' : 'idle');
      this.#toRestore?.delete(guildId);
      return this.#join(this.#create(guildId, destination, cardPlace));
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
    this.#destination(guildId, member);
  }

  /** Resolves once no save that knew the member is under way. */
  async forgetMember(userId: UserId): Promise<void> {
    const theirs = [...this.#players.values()].filter((player) => player.requesters.forget(userId));
    for (const player of theirs) player.refresh();
    await Promise.all(theirs.map((player) => this.#snapshots.save(player)));
  }

  /** Leaves every channel, and keeps the queues for the next start. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const players = [...this.#players.values()];
    for (const player of players) player.end('shutdown');
    const saves = players.map((player) => this.#snapshots.save(player));
    await withTimeout(SAVE_EVERY_MS, Promise.all([...saves, this.#saving?.stop()]));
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

  /** The player that would take the member's request, or else the id of the channel to join for it. */
  #destination(guildId: GuildId, member: Controller): Player | string {
    const player = this.of(guildId);
    const channelId = this.#channelOf(guildId, member.userId);
    const isHeard = player?.queue.current && player.listeners.length > 0;
    if (player && (isHeard || channelId === player.link.channelId)) {
      this.#refuseOutsider(player, member);
      return player;
    }
    if (!channelId) throw new Refusal('Join a voice channel first, and the bot will come and play there.');
    return channelId;
  }

  #channelOf(guildId: GuildId, userId: UserId): string | undefined {
    return this.#deps.gateway.statesOf(guildId).get(userId)?.channelId;
  }

  #refuseOutsider({ guildId, link }: Player, { userId, isCurator }: Controller): void {
    if (isCurator || this.#channelOf(guildId, userId) === link.channelId) return;
    const name = this.#deps.gateway.channel(guildId, link.channelId)?.name;
    throw new Refusal(
      `The bot is in ${name ? `“${name}”` : 'a voice channel'}, and only those who listen there can control it. Join that channel first.`,
    );
  }

  #create(guildId: GuildId, voiceChannelId: string, cardPlace: CardPlace): Player {
    if (this.#isClosed) throw new Refusal('The bot is restarting. Try again in a minute.');
    const onChange = (player: Player) => {
      if (player.ending) this.#players.delete(guildId);
      void this.#snapshots.save(player);
      this.emit('change', player);
    };
    const player = new Player(guildId, voiceChannelId, cardPlace, { ...this.#deps, onChange });
    this.#players.set(guildId, player);
    return player;
  }

  async #join(player: Player): Promise<Player> {
    try {
      await player.link.join();
    } catch (error) {
      player.end('lost');
      throw error;
    }
    player.refresh();
    return player;
  }

  /** Takes up the stored queues of the servers that this process has online. */
  async #restoreAll(): Promise<void> {
    const { store, gateway } = this.#deps;
    this.#toRestore ??= new Set(await store.queues.guilds());
    const online = [...this.#toRestore].filter((guildId) => gateway.isOnline(guildId));
    await pMap(online, (guildId) => this.#mutex.runExclusive(guildId, () => this.#restore(guildId)), {
      concurrency: RESTORES_AT_ONCE,
      stopOnError: false,
    });
  }

  async #restore(guildId: GuildId): Promise<void> {
    const { store, settings } = this.#deps;
    if (!this.#toRestore?.has(guildId) || this.#isClosed) return;
    const [progress, queue, requesters] = await Promise.all([
      store.queues.progress(guildId),
      store.queues.queue(guildId),
      store.queues.requesters(guildId),
    ]);
    this.#toRestore.delete(guildId);
    if (this.of(guildId) || this.#isClosed) return;
    if (!progress || !queue) return store.queues.delete(guildId);
    const { voiceChannelId, card, entryId, positionMs, isPaused, volume } = progress;
    const player = this.#create(guildId, voiceChannelId, card);
    if (!hasLibraryAccess(settings, guildId)) return player.end('unavailable');
    if (!queue.current) return player.end('idle');
    if (player.listeners.length === 0) return player.end('alone');
    player.isPaused = isPaused;
    player.volume = volume;
    player.requesters = new Requesters(requesters);
    player.start(queue, queue.current.id === entryId ? positionMs : 0);
    // The card tells of a failure.
    await this.#join(player).catch(() => {});
  }

  #routeEvents(): void {
    const { gateway, audio } = this.#deps;
    gateway.on('server', (guildId, server) => this.of(guildId)?.link.onServer(server));
    gateway.on('available', (guildId) => this.of(guildId)?.reconnect());
    gateway.on('state', (guildId, userId) => {
      const player = this.of(guildId);
      if (userId === gateway.botId) player?.link.onOwnState(gateway.statesOf(guildId).get(userId) ?? null);
      player?.votes.recount();
      player?.refresh();
    });
    audio.on('report', (report) => {
      const player = this.of(report.guildId);
      if ('connection' in report) player?.link.onReport(report);
      else player?.onReport(report);
    });
    audio.on('restart', () => {
      for (const player of this.#players.values()) player.reconnect();
    });
  }
}
