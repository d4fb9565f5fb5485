import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { LRUCache } from 'lru-cache';
import { Flag } from '../rules/constants.ts';
import { Attachments, MIB } from './attachments.ts';
import { Faults } from './faults.ts';
import { FormMemory } from './form-memory.ts';
import { GatewayServer } from './gateway.ts';
import { type Action, Callback, Interaction } from './interaction.ts';
import type { Message } from './message.ts';
import {
  channelJson,
  guildJson,
  memberJson,
  messageJson,
  ownersJson,
  roleJson,
  textChannelJson,
  userJson,
} from './payloads.ts';
import { Registry } from './registry.ts';
import { VoiceChannels } from './voice/channels.ts';
import { VoiceServer } from './voice/server.ts';
import { VoiceStates } from './voice/states.ts';
import {
  APPLICATION_ID,
  BOT,
  botPermissionsIn,
  channelOf,
  EMBEDDING,
  type Guild,
  type Membership,
  type Role,
  type User,
} from './world.ts';

const VIOLATIONS_KEPT = 1000;
const INTERACTIONS_KEPT = 5000;
const MESSAGES_KEPT = 5000;

interface Events {
  /** A message was made, edited or deleted. */
  message: [Message];
  violation: [string];
  /** The commands changed, the bot came or went, or someone's voice state changed. */
  change: [];
}

/** Discord, as far as a bot that answers slash commands and plays audio can tell. */
export class StandIn extends EventEmitter<Events> {
  readonly origin: string;
  readonly token = `${btoa(APPLICATION_ID).replaceAll('=', '')}.local.${randomBytes(20).toString('hex')}`;
  readonly users = new Map<string, User>([[BOT.id, BOT]]);
  readonly guilds = new Map<string, Guild>();
  /** The first rules that the bot broke. */
  readonly violations: string[] = [];
  readonly commands = new Registry();
  readonly forms = new FormMemory();
  readonly faults = new Faults();
  readonly gateway: GatewayServer = new GatewayServer(this);
  readonly voiceServer: VoiceServer = new VoiceServer((reason) => this.violate(`voice: ${reason}`));
  readonly voice: VoiceStates = new VoiceStates(this);
  readonly voiceChannels: VoiceChannels = new VoiceChannels(this);
  /** The latest messages that are not ephemeral, by id. */
  readonly messages = new LRUCache<string, Message>({ max: MESSAGES_KEPT });
  readonly attachments: Attachments;
  attachmentSizeLimit = 10 * MIB;
  /** The speed of the bot's line. */
  uploadBytesPerSecond = Number.POSITIVE_INFINITY;
  readonly #recent = new LRUCache<string, Interaction>({
    max: INTERACTIONS_KEPT,
    // A deferred reply may be edited many minutes later, so a stream of quick ones must not push it out.
    dispose: (interaction, token) => {
      const { callback } = interaction;
      if (callback === Callback.defer || callback === Callback.deferUpdate)
        this.#deferred.set(token, interaction);
    },
  });
  readonly #deferred = new LRUCache<string, Interaction>({ max: INTERACTIONS_KEPT });

  constructor(origin: string) {
    super();
    this.origin = origin;
    this.attachments = new Attachments(origin);
    this.on('message', (message) => {
      if (!(message.body.flags & Flag.ephemeral)) this.messages.set(message.id, message);
    });
  }

  violate(reason: string): void {
    if (this.violations.length < VIOLATIONS_KEPT) this.violations.push(reason);
    this.emit('violation', reason);
  }

  /** Adds the bot to a server, removes it, or makes the server unavailable, and tells the bot. */
  setBot(guild: Guild, state: Guild['bot']): void {
    const before = guild.bot;
    guild.bot = state;
    this.guilds.set(guild.id, guild);
    if (state === before) return;
    if (state === 'removed') this.voice.leave(guild, BOT.id);
    const [type, data] =
      state === 'present'
        ? [
            'GUILD_CREATE',
            { ...guildJson(guild, this.users), ...(before === 'outage' && { unavailable: false }) },
          ]
        : ['GUILD_DELETE', { id: guild.id, ...(state === 'outage' && { unavailable: true }) }];
    this.gateway.dispatch(type, data, guild.id);
  }

  /** Sets the bot's permissions in the server, apart from those that each voice channel decides. */
  allowBot(guild: Guild, permissions: bigint): void {
    guild.botPermissions = permissions;
    this.tell(guild, 'CHANNEL_UPDATE', textChannelJson(guild));
    for (const channel of guild.voiceChannels.values()) this.voiceChannels.update(guild, channel, {});
  }

  /** Sends one of a server's events, if the bot is there to get it. */
  tell(guild: Guild, type: string, data: object): void {
    if (guild.bot === 'present') this.gateway.dispatch(type, data, guild.id);
  }

  deleteMessage(message: Message): void {
    message.deleted = true;
    this.emit('message', message);
  }

  addRole(guild: Guild, role: Role): void {
    guild.roles.set(role.id, role);
    this.tell(guild, 'GUILD_ROLE_CREATE', { guild_id: guild.id, role: roleJson(role, guild) });
  }

  addMember(guild: Guild, user: User, membership: Membership): void {
    this.users.set(user.id, user);
    guild.members.set(user.id, membership);
  }

  interaction(token: string): Interaction | undefined {
    return this.#recent.get(token) ?? this.#deferred.get(token);
  }

  /** Sends a member's action to the bot. */
  start(action: Action): Interaction {
    const interaction = new Interaction(action);
    this.#recent.set(interaction.token, interaction);
    this.deliver(interaction);
    return interaction;
  }

  deliver(interaction: Interaction): void {
    const { type, sender, data, source } = interaction.action;
    const { user, guild } = sender;
    const membership = guild?.members.get(user.id);
    const event = {
      id: interaction.id,
      token: interaction.token,
      application_id: APPLICATION_ID,
      version: 1,
      type,
      data,
      message: source && messageJson(source),
      channel: channelJson(sender),
      channel_id: channelOf(sender),
      context: guild ? 0 : 1,
      locale: 'en-US',
      app_permissions: (guild ? botPermissionsIn(guild, sender.voiceChat) : EMBEDDING).toString(),
      attachment_size_limit: this.attachmentSizeLimit,
      entitlements: [],
      authorizing_integration_owners: ownersJson(sender),
      ...(guild && membership
        ? {
            guild_id: guild.id,
            guild_locale: 'en-US',
            member: { ...memberJson(membership), user: userJson(user) },
          }
        : { user: userJson(user) }),
    };
    interaction.deliveries += this.gateway.dispatch('INTERACTION_CREATE', event, guild?.id);
  }
}
