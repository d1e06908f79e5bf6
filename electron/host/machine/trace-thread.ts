import type { Channel } from '../platform/threads.ts';
import { type GuestHandle, MachineThread } from './machine-thread.ts';
import type { BootedFrom } from './trace/second-run.ts';
import type { Subject, TraceService } from './trace/trace-service.ts';

/** The host's handle on the thread that repeats one guest's run, for the views of the processor. */
export class TraceThread {
  readonly service: Channel<TraceService>;
  private readonly thread: MachineThread;
  /** How many stimuli each of its runs has been sent. */
  private readonly sent = { trace: 0, locks: 0 };

  constructor(
    private readonly guest: GuestHandle,
    booted: BootedFrom,
  ) {
    this.thread = new MachineThread(booted.options.ramBytes);
    this.service = this.thread.trace(booted);
  }

  /** Tells the service how far the guest has got. */
  async update(subject: Subject): Promise<Channel<TraceService>> {
    const news = await this.guest.call('progressSince', this.sent[subject]);
    this.sent[subject] = await this.service.call('follow', subject, news);
    return this.service;
  }

  end(): Promise<void> {
    return this.thread.end();
  }
}
