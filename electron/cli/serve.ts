import type { Command } from 'commander';
import { once } from 'node:events';
import { Lab } from '../host/lab.ts';
import { serve } from '../host/server/serve.ts';
import { integerFrom, userPath } from './arguments.ts';
import { untilInterrupted } from './interrupt.ts';
import { print, say } from './output.ts';
import { messages } from './messages.ts';

async function openBrowser(url: string): Promise<void> {
  try {
    const { default: open } = await import('open');
    (await open(url)).on('error', () => undefined);
  } catch {
    say(messages.noBrowser);
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the lab to a browser on this computer')
    .argument('[dir]', 'a tree to open', userPath)
    .option('--port <n>', 'the port (default: any free one)', integerFrom(0, 65535))
    .option('--open', 'also open it in the default browser')
    .action(async (folder: string | undefined, options: { port?: number; open?: true }) => {
      const lab = await Lab.start();
      await untilInterrupted(async (signal) => {
        try {
          if (folder !== undefined) await lab.open(folder);
          const server = await serve(options.port ?? 0, (channel) => lab.connect(channel));
          say(messages.serving);
          print(server.url);
          if (options.open) await openBrowser(server.url);
          if (!signal.aborted) await once(signal, 'abort');
          server.close();
        } finally {
          await lab.close();
        }
      });
    });
}
