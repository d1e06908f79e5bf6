import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../../../electron/host/server/serve.ts';

const server = await serve(0, (channel) => channel.listen(channel.send, () => undefined));
const { origin, pathname, port } = new URL(server.url);
afterAll(() => server.close());

async function fetchPath(path: string, headers = {}) {
  const [response] = (await once(get(origin, { path, headers }), 'response')) as [IncomingMessage];
  return response.resume();
}

function openSocket(path: string, options: object) {
  const socket = new WebSocket(origin.replace('http', 'ws') + path, options);
  return once(socket, 'open').then(() => socket);
}

test('the page comes from loopback, under a strict content policy', async () => {
  expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const { statusCode, headers } = await fetchPath(pathname);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
});

test.each([
  ['no token', '/', {}],
  ['a wrong token', `/${'0'.repeat(32)}/`, {}],
  ['another Host', pathname, { host: `lab.example:${port}` }],
  ['another Origin', pathname, { origin: 'http://lab.example' }],
])('a request with %s is refused', async (_, path, headers) => {
  expect((await fetchPath(path, headers)).statusCode).toBe(403);
});

test.each(['../cli.js', '..%2fcli.js', '..\\cli.js'])(
  '%s does not reach outside the window',
  async (name) => {
    expect((await fetchPath(pathname + name)).statusCode).toBe(404);
  },
);

test.each([
  ['no token', '/socket', { origin }],
  ['no Origin', `${pathname}socket`, {}],
  ['another Origin', `${pathname}socket`, { origin: 'http://127.0.0.1:1' }],
  ['another Host', `${pathname}socket`, { origin, headers: { host: 'lab.example' } }],
])('a socket with %s is refused', async (_, path, options) => {
  await expect(openSocket(path, options)).rejects.toThrow('403');
});

test('a socket that sends nonsense is closed, and the server lives on', async () => {
  const socket = await openSocket(`${pathname}socket`, { origin });
  socket.send(Uint8Array.of(0xc1));
  expect((await once(socket, 'close'))[0]).toBe(1007);
  expect((await fetchPath(pathname)).statusCode).toBe(200);
});

test('a port in use is named', async () => {
  await expect(serve(Number(port), () => undefined)).rejects.toThrow(`Port ${port} is in use`);
});
