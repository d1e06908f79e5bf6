import type { GRADING_REQUESTS } from '../../protocol/grading.ts';
import type { Emit, Handlers } from '../connection.ts';

export class GradingService {
  constructor(readonly emit: Emit) {}

  handlers(): Pick<Handlers, keyof typeof GRADING_REQUESTS> {
    return {};
  }

  async stop(): Promise<void> {}
}
