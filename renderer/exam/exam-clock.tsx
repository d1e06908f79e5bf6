import { Timer } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { language, useExam } from '../core/index.ts';
import { Button, formatTime } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { showProctor } from './proctor-dialog.tsx';

const URGENT_SECONDS = 10 * 60;
const twoDigits = new Intl.NumberFormat(language, { minimumIntegerDigits: 2 });

/** The time left, which a dialog that covers the title bar shows too. */
export function Countdown(): ReactNode {
  const deadline = useExam((state) => state.exam?.attempt?.deadline);
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 250);
    return () => clearInterval(timer);
  }, []);
  if (deadline === undefined) return null;
  const seconds = Math.max(0, Math.ceil((deadline - now) / 1000));
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return (
    <span className={seconds < URGENT_SECONDS ? 'countdown urgent' : 'countdown'}>
      <Timer />
      <span role="timer" aria-label={messages.timeLeft} dir="ltr">
        {parts.map((part) => twoDigits.format(Math.floor(part))).join(':')}
      </span>
      <span className="exam-until">{messages.until(formatTime(deadline))}</span>
    </span>
  );
}

export function ExamClock(): ReactNode {
  const attempt = useExam((state) => state.exam?.attempt);
  if (!attempt || attempt.over) return null;
  return (
    <Button title={messages.clockHint(formatTime(attempt.deadline))} onClick={showProctor}>
      <Countdown />
    </Button>
  );
}

export function RehearsalBadge(): ReactNode {
  return (
    useExam((state) => state.exam?.rehearsal) && (
      <span className="badge warning rehearsal">{messages.rehearsal}</span>
    )
  );
}
