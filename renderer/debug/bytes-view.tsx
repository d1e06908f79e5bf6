import { type ReactNode, useCallback, useState } from 'react';
import { hexWord, type Scope, type Stop } from '../../electron/protocol/debug-data.ts';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { request, useLoaded } from '../core/index.ts';
import { EmptyState, formatHex, hexDigits } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { useDebug } from './store.ts';

const ROW_BYTES = 8;
const SHOWN_BYTES = 512;

/** The value of a pointer or a number; for anything else, its own address. */
async function addressOf(scope: Scope, expression: string): Promise<bigint> {
  if (hexWord.safeParse(expression).success) return BigInt(expression);
  const { value, address } = await request('debug.evaluate', { scope, expression });
  const found = /^(0x[\da-f]+|\d+)\b/i.exec(value)?.[0] ?? address;
  if (found === null) throw new Error(messages.notAnAddress(expression));
  return BigInt(found);
}

function ByteRows({ start, bytes }: { start: bigint; bytes: (number | null)[] }): ReactNode {
  if (bytes.every((byte) => byte === null)) return <EmptyState title={messages.unmapped} />;
  const digits = (byte: number | null): string => (byte === null ? '··' : hexDigits(byte, 2));
  const letter = (byte: number | null): string =>
    byte !== null && byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
  return (
    <section className="readout" dir="ltr" aria-label={messages.bytes} tabIndex={0}>
      <table className="code bytes">
        <tbody>
          {Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, index) => {
            const row = bytes.slice(index * ROW_BYTES, (index + 1) * ROW_BYTES);
            return (
              <tr key={index}>
                <th scope="row" className="soft">
                  {formatHex(start + BigInt(index * ROW_BYTES))}
                </th>
                <td>{row.map(digits).join(' ')}</td>
                <td className="soft">{row.map(letter).join('')}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}

export function BytesView({ stop }: { stop: Stop }): ReactNode {
  const scope = useDebug((state) => state.scope);
  const memoryAt = useDebug((state) => state.memoryAt);
  const [physical, setPhysical] = useState(false);
  const load = useCallback(async () => {
    const start = await addressOf(scope, memoryAt);
    const params = {
      scope: physical ? null : scope,
      address: formatHex(start),
      length: SHOWN_BYTES,
    };
    return { start, bytes: await request('debug.memory', params) };
  }, [scope, memoryAt, physical]);
  const { value, failure } = useLoaded(load, stop);
  return (
    <>
      {value ? <ByteRows {...value} /> : <EmptyState title={failure ?? ''} />}
      <div className="panel-tools variable-tools">
        <input
          className="field code"
          aria-label={messages.memoryAt}
          placeholder={messages.memoryAt}
          maxLength={500}
          spellCheck={false}
          defaultValue={memoryAt}
          onKeyDown={({ key, currentTarget }) => {
            const text = toAsciiDigits(currentTarget.value).trim();
            if (key === 'Enter' && text) useDebug.setState({ memoryAt: text });
          }}
        />
        <label className="tick" title={messages.physicalHint}>
          <input type="checkbox" checked={physical} onChange={() => setPhysical(!physical)} />
          {messages.physical}
        </label>
      </div>
    </>
  );
}
