import type { IncomingMessage } from 'node:http';
import { isIP, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import ipaddr from 'ipaddr.js';
import type { Network, RateLimitSettings } from '../config/environment.ts';
import type { Address } from '../http/page-targets.ts';

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

/** A number for IPv4, which takes no memory of its own in a table. */
export type ClientKey = number | string;

interface Peer {
  key: ClientKey;
  isTrusted: boolean;
  /** A proxy's connection often carries many requests of one client in a row. */
  last?: { header: string; key: ClientKey };
}

const HOST = /^([a-z\d_-]{1,63}(\.[a-z\d_-]{1,63}){0,8}\.?|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i;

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

/** Knows who is asking, and believes forwarding headers from trusted proxies only. */
export class Clients {
  private readonly peers = new WeakMap<Socket, Peer>();

  constructor(
    private readonly trustedProxies: readonly Network[],
    private readonly publicUrl: URL | undefined,
  ) {}

  keyFor({ socket, headers }: IncomingMessage, { by, header: name }: RateLimitSettings): ClientKey {
    if (by === 'everyone') return by;
    const peer = this.peerOf(socket);
    if (by === 'peer' || !peer.isTrusted) return peer.key;
    const header = name ? headers[name] : (headers['x-real-ip'] ?? headers['x-forwarded-for']);
    if (typeof header !== 'string') return peer.key;
    if (peer.last?.header !== header) peer.last = { header, key: this.forwardedKey(header) ?? peer.key };
    return peer.last.key;
  }

  /** Where the gateway is, as the visitor sees it. */
  addressOf({ socket, headers }: IncomingMessage): Address {
    if (this.publicUrl) {
      const path = this.publicUrl.pathname.replace(/\/*$/, '/');
      return { base: this.publicUrl.origin + path, isBaseGuessed: false, root: path };
    }
    const isForwardedSecure = this.peerOf(socket).isTrusted && /^https\b/i.test(String(headers['x-forwarded-proto']));
    const scheme = (socket as TLSSocket).encrypted || isForwardedSecure ? 'https' : 'http';
    return {
      base: `${scheme}://${HOST.test(headers.host ?? '') ? headers.host : 'localhost'}/`,
      isBaseGuessed: true,
      root: './',
    };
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
