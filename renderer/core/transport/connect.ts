import { DESKTOP_SCHEME } from '../../../electron/protocol/addresses.ts';
import { LabClient } from '../../../electron/protocol/client.ts';
import { language } from '../language.ts';
import { openPortChannel } from './port-channel.ts';
import { openSocketChannel } from './socket-channel.ts';

/** Connects to the host by whichever transport served this page. */
export async function connect(): Promise<LabClient> {
  const desktop = location.protocol === `${DESKTOP_SCHEME}:`;
  return new LabClient(desktop ? openPortChannel() : await openSocketChannel(), language);
}
