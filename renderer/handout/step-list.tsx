/** All the steps at a glance: as a strip above the text, and as a list that replaces it. */
import { BookOpen } from 'lucide-react';
import { Fragment, type ReactNode, use } from 'react';
import { DIRECTIONS } from '../../electron/protocol/language.ts';
import { Points } from '../checks/result-views.tsx';
import { handleArrowKeys } from '../core/ui/index.ts';
import { ReaderContext } from './context.ts';
import { InlineMarkdown } from './markdown.tsx';
import { messages } from './messages.ts';
import { StatusIcon, useStatusOf } from './progress.tsx';
import { stepStatus } from './status.ts';

export function StepStrip({ current }: { current: string }): ReactNode {
  const { handout, goTo } = use(ReaderContext);
  const statusOf = useStatusOf();
  return (
    <div
      className="handout-strip"
      role="radiogroup"
      aria-label={messages.progress}
      onKeyDown={handleArrowKeys}
    >
      {handout.steps.map(({ id, title, part, checks }, at) => {
        const status = checks.length > 0 ? stepStatus(checks.map(statusOf)) : undefined;
        const name = title.replace(/[`*]/g, '');
        return (
          <button
            key={id}
            className={at > 0 && part !== handout.steps[at - 1]?.part ? 'new-part' : undefined}
            role="radio"
            aria-checked={id === current}
            tabIndex={id === current ? 0 : -1}
            title={status ? `${name} (${messages.states[status]})` : name}
            data-status={status}
            onClick={() => goTo(id)}
          />
        );
      })}
    </div>
  );
}

export function StepList({ current }: { current: string }): ReactNode {
  const { handout, goTo } = use(ReaderContext);
  const statusOf = useStatusOf();
  const { steps, language } = handout;
  return (
    <nav
      className="handout-list"
      aria-label={messages.allSteps}
      lang={language}
      dir={DIRECTIONS[language]}
    >
      {steps.map(({ id, title, part, checks }, at) => (
        <Fragment key={id}>
          {part && part !== steps[at - 1]?.part && <h3>{part}</h3>}
          <button aria-current={id === current && 'step'} onClick={() => goTo(id)}>
            {checks.length > 0 ? (
              <StatusIcon status={stepStatus(checks.map(statusOf))} />
            ) : (
              <BookOpen className="step-status" />
            )}
            <span className="clip">
              <InlineMarkdown text={title} />
            </span>
            {checks.length > 0 && (
              <bdi className="handout-points">
                <Points ids={checks} />
              </bdi>
            )}
          </button>
        </Fragment>
      ))}
    </nav>
  );
}
