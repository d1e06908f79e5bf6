import { describe, expect, it, vi } from 'vitest';
import { useWorkspace } from '../../renderer/core/lab-state.ts';
import { loadLab, registerLifecycle } from '../../renderer/core/lifecycle.ts';

vi.mock('../../renderer/core/connection.ts', () => ({
  request: async () => ({ settings: {}, exam: null, workspace: { name: 'cow' } }),
}));

describe('loading a workspace', () => {
  it('goes on after one feature fails, and then reports the failure', async () => {
    const load = vi.fn(async () => undefined);
    registerLifecycle({ load: () => Promise.reject(new Error('unreadable')) });
    registerLifecycle({ load });
    await expect(loadLab()).rejects.toThrow('unreadable');
    expect(load).toHaveBeenCalledOnce();
    expect(useWorkspace.getState().workspace?.name).toBe('cow');
  });
});
