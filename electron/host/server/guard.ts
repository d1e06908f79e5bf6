import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/**
 * Decides who may talk to the loopback server, which can read and write the user's files.
 * The token keeps out other users of the computer; it is the first segment of every path, since a
 * cookie would go to every port of the host. The Host check defeats DNS rebinding, and the Origin
 * check other pages.
 */
export class Guard {
  readonly url: string;
  private readonly prefix = Buffer.from(`/${randomBytes(16).toString('hex')}/`);
  private readonly hosts: string[];

  constructor(port: number) {
    this.hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
    this.url = `http://${this.hosts[0]}${this.prefix.toString()}`;
  }

  /** The path after the token, or undefined for a request that must be refused. */
  admit({ headers: { host, origin }, url = '' }: IncomingMessage): string | undefined {
    if (host === undefined || !this.hosts.includes(host)) return undefined;
    if (origin !== undefined && origin !== `http://${host}`) return undefined;
    const given = Buffer.from(url).subarray(0, this.prefix.length);
    if (given.length < this.prefix.length || !timingSafeEqual(given, this.prefix)) return undefined;
    return url.slice(this.prefix.length).split('?')[0];
  }
}
