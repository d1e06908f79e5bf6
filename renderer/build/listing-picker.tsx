import { FileCode } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { request, showErrors } from '../core/index.ts';
import { Button, DropdownMenu } from '../core/ui/index.ts';
import { showFile } from '../editor/store.ts';
import { useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';

async function openListing(name: string): Promise<void> {
  await showFile(name, { focus: true }, await request('machine.listing', { name }));
}

/** Opens a `.asm` or `.sym` listing of the build that was last booted, in a read-only tab. */
export function ListingPicker(): ReactNode {
  const boot = useMachine((status) => status.boot);
  const [names, setNames] = useState<string[]>([]);
  useEffect(() => {
    let isCurrent = true;
    const fetching = boot === null ? Promise.resolve([]) : request('machine.listings', {});
    showErrors(fetching.then((list) => isCurrent && setNames(list)));
    return () => void (isCurrent = false);
  }, [boot]);
  const isEmpty = names.length === 0;
  return (
    <DropdownMenu
      entries={() =>
        names.map((name) => ({ label: name, run: () => showErrors(openListing(name)) }))
      }
    >
      <Button
        icon={FileCode}
        disabled={isEmpty}
        title={isEmpty ? messages.listingsAfterRun : messages.listingsHint}
      >
        {messages.listings}
      </Button>
    </DropdownMenu>
  );
}
