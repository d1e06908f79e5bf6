import { ArrowRight, ChevronRight, CircleQuestionMark } from 'lucide-react';
import { type ReactNode, use } from 'react';
import type { HandoutBlock, HandoutStep } from '../../electron/protocol/handout.ts';
import { ReaderContext } from './context.ts';
import { Link } from './link.tsx';
import { type Embeds, InlineMarkdown, Markdown } from './markdown.tsx';
import { messages } from './messages.ts';
import { Picture } from './picture.tsx';
import { StepChecks } from './step-checks.tsx';

const EMBEDS: Embeds = { Link, Picture };

function Block({ block }: { block: HandoutBlock }): ReactNode {
  if (block.kind === 'text') return <Markdown text={block.markdown} embeds={EMBEDS} />;
  const question = (
    <span>
      <InlineMarkdown text={block.question} />
    </span>
  );
  if (block.answer === null) {
    return (
      <div className="handout-question">
        <p className="handout-question-text">
          <CircleQuestionMark />
          {question}
        </p>
      </div>
    );
  }
  return (
    <details className="handout-question">
      <summary className="handout-question-text">
        <ChevronRight />
        {question}
      </summary>
      <div className="handout-answer">
        <Markdown text={block.answer} embeds={EMBEDS} />
      </div>
    </details>
  );
}

export function StepView(props: { step: HandoutStep; next: HandoutStep | undefined }): ReactNode {
  const { step, next } = props;
  const { goTo } = use(ReaderContext);
  return (
    <>
      <header className="handout-title">
        {step.part && <p>{step.part}</p>}
        <h2>
          <InlineMarkdown text={step.title} />
        </h2>
      </header>
      <StepChecks ids={step.checks} />
      {step.blocks.map((block, index) => (
        <Block key={index} block={block} />
      ))}
      {next && (
        <button className="handout-next" onClick={() => goTo(next.id)}>
          <bdi className="soft">{messages.nextUp}</bdi>
          <span>
            <InlineMarkdown text={next.title} />
          </span>
          <ArrowRight />
        </button>
      )}
    </>
  );
}
