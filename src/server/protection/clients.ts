import type { IncomingMessage } from 'node:http';
import { isIP, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import ipaddr from 'ipaddr.js';
import { pathOf } from '../../lib/url.ts';

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

export type Network = [Ip, number];

/** Which address a request is counted under. */
export interface ClientRule {
  by: 'everyone' | 'peer' | 'forwarded';
  /** The forwarding header, in lower case, where it is not the usual one. */
  header?: string;
}

/** Where the gateway is, as a visitor sees it. */
export interface Address {
  /** The absolute URL of its root, with a slash at the end. */
  base: string;
  /** The base came from the request, and the browser may know better. */
  isBaseGuessed: boolean;
}

/** A number for IPv4, which takes no memory of its own in a table. */
export type ClientKey = number | string;

interface Peer {
  key: ClientKey;
  isTrusted: boolean;
  /** A proxy's connection often carries many requests of one client in a row. */
  last?: { header: string; key: ClientKey };
}

const HOST = /^([a-z\d_-]{1,63}(\.[a-z\d_-]{1,63}){0,8}\.?|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i;

/** Comma-separated CIDRs or addresses. Undefined if any is neither. */
export function parseNetworks(text: string): Network[] | undefined {
  const networks = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
    .map((item) => (item.includes('/') ? item : `${item}/${item.includes(':') ? 128 : 32}`));
  const isValid = (item: string): boolean =>
    ipaddr.IPv4.isValidCIDRFourPartDecimal(item) || ipaddr.IPv6.isValidCIDR(item);
  return networks.every(isValid) ? networks.map((item) => ipaddr.parseCIDR(item)) : undefined;
}

function parseIp(written: string): Ip | undefined {
  const address = written
    .trim()
    .replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3')
    .replace(/%.*/, '');
  // Node refuses the octal and short forms that the library takes, and the library throws on what it does not know.
  return isIP(address) && ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
}

/** One IPv6 customer has a whole /64 to draw addresses from. */
function keyOf(ip: Ip): ClientKey {
  return ip instanceof ipaddr.IPv4
    ? ip.octets.reduce((key, octet) => (key << 8) | octet)
    : ip.parts.slice(0, 4).join(':');
}

function folderOf({ pathname }: URL): string {
  return pathname.replace(/\/*$/, '/');
}

/** Knows who is asking, and believes forwarding headers from trusted proxies only. */
export class Clients {
  private readonly peers = new WeakMap<Socket, Peer>();

  constructor(
    private readonly trustedProxies: readonly Network[],
    private readonly publicUrl: URL | undefined,
    /** Hears, once, of an address that sends forwarding headers and is not trusted. */
    private onUntrustedProxy?: (address: string) => void,
  ) {}

  /** A request that came through no socket, as from `app.request()`, counts as everyone's. */
  keyFor(request: IncomingMessage | undefined, { by, header: name }: ClientRule): ClientKey {
    if (by === 'everyone' || !request) return 'everyone';
    const { socket, headers } = request;
    const peer = this.peerOf(socket);
    const header = name ? headers[name] : (headers['x-real-ip'] ?? headers['x-forwarded-for']);
    if (typeof header !== 'string') return peer.key;
    if (!peer.isTrusted) {
      this.onUntrustedProxy?.(socket.remoteAddress ?? 'unknown');
      this.onUntrustedProxy = undefined;
    }
    if (by === 'peer' || !peer.isTrusted) return peer.key;
    if (peer.last?.header !== header) peer.last = { header, key: this.forwardedKey(header) ?? peer.key };
    return peer.last.key;
  }

  addressOf(request: IncomingMessage | undefined): Address {
    if (this.publicUrl) return { base: this.publicUrl.origin + folderOf(this.publicUrl), isBaseGuessed: false };
    const host = request?.headers.host ?? '';
    const scheme = request && this.isSecure(request) ? 'https' : 'http';
    return { base: `${scheme}://${HOST.test(host) ? host : 'localhost'}/`, isBaseGuessed: true };
  }

  /** What a link from this URL to the site's root starts with. It is relative unless PUBLIC_URL says where that is. */
  rootFrom(url: string): string {
    return this.publicUrl ? folderOf(this.publicUrl) : '../'.repeat(Math.max(0, pathOf(url).split('/').length - 2));
  }

  private isSecure({ socket, headers }: IncomingMessage): boolean {
    if ((socket as TLSSocket).encrypted) return true;
    return /^https\b/i.test(String(headers['x-forwarded-proto'])) && this.peerOf(socket).isTrusted;
  }

  private isTrusted(ip: Ip): boolean {
    return this.trustedProxies.some(([network, bits]) => network.kind() === ip.kind() && ip.match(network, bits));
  }

  private peerOf(socket: Socket): Peer {
    let peer = this.peers.get(socket);
    if (!peer) {
      const ip = parseIp(socket.remoteAddress ?? '');
      peer = { key: ip ? keyOf(ip) : 'unknown', isTrusted: ip !== undefined && this.isTrusted(ip) };
      this.peers.set(socket, peer);
    }
    return peer;
  }

  /** Each proxy appends its peer, so everything left of the first stranger from the right may be made up. */
  private forwardedKey(header: string): ClientKey | undefined {
    let client: Ip | undefined;
    for (const hop of header.split(',').slice(-16).reverse()) {
      const ip = parseIp(hop);
      if (!ip) break;
      client = ip;
      if (!this.isTrusted(ip)) break;
    }
    return client && keyOf(client);
  }
}
