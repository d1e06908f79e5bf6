import { RECORDING_EXTENSION } from '../../electron/protocol/debug.ts';
import { request } from '../lab/connection.ts';
import { formatBytes } from '../ui/format.ts';
import { showToast } from '../ui/toasts.tsx';
import { lastSegment } from '../workspace/host-paths.ts';
import { pickPath } from '../workspace/path-picker.tsx';
import { messages } from './messages.ts';

export async function saveRecording(): Promise<void> {
  const chosen = await pickPath('newRecording', messages.saveRecording);
  if (!chosen) return;
  const { path, byteCount } = await request('recording.save', { path: chosen });
  showToast({ tone: 'note', message: messages.saved(lastSegment(path), formatBytes(byteCount)) });
}

export async function openRecording(): Promise<void> {
  const path = await pickPath('recording', messages.openRecording(RECORDING_EXTENSION));
  if (!path) return;
  const dismiss = showToast({ tone: 'note', message: messages.replaying(lastSegment(path)) });
  await request('recording.open', { path }).finally(dismiss);
}
