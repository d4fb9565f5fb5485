// Which addresses may be asked, judged by their text. What a name resolves to is judged at the socket.
import ipaddr from 'ipaddr.js';
import { Refusal } from '../../support/errors.ts';
import { hasRealDiscord, type Settings } from '../../support/settings.ts';

/** An address that no later try could play. */
export class Unplayable extends Refusal {}

export const WEB_AUDIO_OFF =
  'This bot plays nothing from the web. Whoever hosts it can turn that on with WEB_AUDIO=true.';
export const PRIVATE_ADDRESS =
  'The address leads into a private network, which the bot may not ask. Whoever hosts it can list the host and port in WEB_AUDIO_HOSTS.';

export interface WebRules {
  /** Whether any public address may be asked. */
  isOpen: boolean;
  /** `host:port` pairs that may be asked, private or not. */
  listed: string[];
}

/** Off by default wherever Discord is not the real one, so that a trial calls nobody. */
export function webRulesOf(settings: Settings): WebRules {
  const mode = settings.WEB_AUDIO ?? hasRealDiscord(settings);
  return { isOpen: mode === true, listed: mode === false ? [] : settings.WEB_AUDIO_HOSTS };
}

export const isWebOff = ({ isOpen, listed }: WebRules): boolean => !isOpen && listed.length === 0;

export const hostAndPortOf = ({ hostname, port, protocol }: URL): string =>
  `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;

export const isListed = ({ listed }: WebRules, url: URL): boolean => listed.includes(hostAndPortOf(url));

/** Why the address may not be asked, or null if nothing in its text speaks against it. */
export function refusalOf(rules: WebRules, url: URL): string | null {
  if (!/^https?:$/.test(url.protocol)) return 'Only http and https addresses can be played.';
  if (isListed(rules, url)) return null;
  if (!rules.isOpen) return WEB_AUDIO_OFF;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(host) && ipaddr.parse(host).range() !== 'unicast' ? PRIVATE_ADDRESS : null;
}
