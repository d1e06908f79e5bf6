import { RECORDING_EXTENSION } from '../../electron/protocol/debug.ts';
import { baseName, pickPath, request } from '../core/index.ts';
import { formatBytes, showToast } from '../core/ui/index.ts';
import { messages } from './messages.ts';

export async function saveRecording(): Promise<void> {
  const selected = await pickPath('newRecording', messages.saveRecording);
  if (!selected) return;
  const { path, byteCount } = await request('recording.save', { path: selected });
  showToast({ tone: 'note', message: messages.saved(baseName(path), formatBytes(byteCount)) });
}

export async function openRecording(): Promise<void> {
  const path = await pickPath('recording', messages.openRecording(RECORDING_EXTENSION));
  if (!path) return;
  const dismiss = showToast({ tone: 'note', message: messages.replaying(baseName(path)) });
  await request('recording.open', { path }).finally(dismiss);
}
