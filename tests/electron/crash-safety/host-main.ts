/** The real lab behind the protocol, on its parent's IPC channel, with a fuse that kills it. */
import { createHook } from 'node:async_hooks';
import { Lab } from '../../../electron/host/lab.ts';

const DISK_CALL = /^(FSREQPROMISE|FSREQCALLBACK|FILEHANDLECLOSEREQ)$/;

// Time would make the moment of a kill depend on the load. A count of calls to the disk does not.
let calls = 0;
let fuse = Infinity;
const counter = createHook({
  init(_id, type) {
    if (DISK_CALL.test(type) && ++calls >= fuse) process.kill(process.pid, 'SIGKILL');
  },
});

function serve(lab: Lab) {
  lab.connect({
    send: (message) => process.send!({ message, calls }),
    close: () => process.disconnect(),
    listen(onMessage) {
      process.on('message', (sent: { message: unknown; fuse?: number }) => {
        [calls, fuse] = [0, sent.fuse ?? Infinity];
        if (sent.fuse === undefined) counter.disable();
        else counter.enable();
        onMessage(sent.message);
      });
    },
  });
  process.send!({ ready: true });
}

process.on('disconnect', () => process.exit());
void Lab.start().then(serve);
