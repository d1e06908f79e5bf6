import { CircleCheck, CircleMinus, LoaderCircle, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { DoctorItem } from '../../electron/protocol/build.ts';
import { request } from '../core/index.ts';
import {
  Button,
  Dialog,
  directionOf,
  showDialog,
  useAsyncAction,
  useCloseDialog,
} from '../core/ui/index.ts';
import { messages } from './messages.ts';

const ICONS = { ok: CircleCheck, absent: CircleMinus, problem: TriangleAlert };

/** The host puts commands between backticks. */
function withCode(text: string): ReactNode {
  const parts = text.split('`').map((part, index) =>
    index % 2 ? (
      <code key={index} className="code">
        {part}
      </code>
    ) : (
      part
    ),
  );
  return <bdi dir={directionOf(text)}>{parts}</bdi>;
}

function Item({ item }: { item: DoctorItem }): ReactNode {
  const Icon = ICONS[item.status];
  return (
    <li className={item.status}>
      <Icon />
      <strong>{item.title}</strong>
      <span className="doctor-status">{messages.statuses[item.status]}</span>
      <p className="soft">{withCode(item.detail)}</p>
      {item.remedy && <p>{withCode(item.remedy)}</p>}
    </li>
  );
}

function Doctor(): ReactNode {
  const close = useCloseDialog();
  const [items, setItems] = useState<DoctorItem[]>([]);
  const { busy, failure, perform } = useAsyncAction();
  const check = (): void => perform(async () => setItems(await request('lab.doctor', {})));
  const checkOnOpening = useEffectEvent(check);
  useEffect(() => checkOnOpening(), []);
  return (
    <Dialog
      title={messages.title}
      shape="wide"
      footer={
        <>
          <p className="doctor-progress soft" role="status">
            {busy && <LoaderCircle className="spinning" />}
            {busy && messages.checking}
          </p>
          <Button aria-disabled={busy} onClick={check}>
            {messages.again}
          </Button>
          <Button tone="primary" data-autofocus onClick={close}>
            {messages.done}
          </Button>
        </>
      }
    >
      {failure}
      <ul className="doctor-items" aria-busy={busy}>
        {items.map((item) => (
          <Item key={item.id} item={item} />
        ))}
      </ul>
    </Dialog>
  );
}

export function showDoctor(): Promise<null> {
  return showDialog(() => <Doctor />);
}
