/** The one IPC channel of the desktop app. It hands the window a `MessagePort`, and no more. */
export const PORT_CHANNEL = 'xv6lab:port';
export const DESKTOP_SCHEME = 'xv6lab';

/** Where the browser's WebSocket connects, relative to the page. Its messages are MessagePack. */
export const SOCKET_PATH = 'socket';
