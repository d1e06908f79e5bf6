import { FileCode, FileCog, FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { languageOf } from '../editor/languages/language.ts';

export function FileIcon({ path }: { path: string }): ReactNode {
  const language = languageOf(path);
  const prose = language === 'plaintext' || language === 'markdown';
  const Icon = prose ? FileText : language === 'c' || language === 'riscv' ? FileCode : FileCog;
  return <Icon className={`file-icon ${path.endsWith('.h') ? 'header' : language}`} />;
}
