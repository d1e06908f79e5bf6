/** The picker's lists of symbols: `@` for the file being shown, and `#` for the whole tree. */
import { Box, Braces, Hash, type LucideIcon, Tag, Variable } from 'lucide-react';
import type { ListedSymbol, SymbolKind } from '../../electron/protocol/symbols.ts';
import { request } from '../core/index.ts';
import { type PickerItem, pickerModes } from '../editor/picker.tsx';
import { saveAll, useEditor } from '../editor/store.ts';
import { messages } from './messages.ts';
import { jumpTo } from './navigation.ts';
import { fileQuery } from './queries.ts';

const ICONS: Partial<Record<SymbolKind, LucideIcon>> = {
  function: Box,
  type: Braces,
  macro: Hash,
  constant: Hash,
  label: Tag,
};

function itemOf(symbol: ListedSymbol, location: string): PickerItem {
  const Icon = ICONS[symbol.kind] ?? Variable;
  return {
    label: symbol.name,
    icon: <Icon className={`symbol-icon ${symbol.kind}`} />,
    note: location,
    run: () => jumpTo({ ...symbol, length: symbol.name.length }),
  };
}

export function addSymbolPickers(): void {
  pickerModes.set('@', {
    texts: { ...messages.symbols, title: messages.fileSymbols },
    async load() {
      const { active } = useEditor.getState();
      const symbols = active ? await request('symbols.list', fileQuery(active)) : [];
      return symbols.map((each) => itemOf(each, `:${each.line}`));
    },
  });
  pickerModes.set('#', {
    texts: { ...messages.symbols, title: messages.treeSymbols },
    async load() {
      await saveAll();
      return (await request('symbols.list', {})).map((each) =>
        itemOf(each, `${each.path}:${each.line}`),
      );
    },
  });
}
