import { LabError } from '../../../protocol/errors.ts';
import type { Handlers } from '../../platform/connection.ts';
import { messages } from '../core/messages.ts';
import { type Linked, listingsOf } from './listings.ts';

export function listingHandlers(
  linked: () => Linked,
): Pick<Handlers, 'machine.listings' | 'machine.listing'> {
  return {
    'machine.listings': () => [...listingsOf(linked()).keys()],
    'machine.listing': ({ name }) => {
      const text = listingsOf(linked()).get(name);
      if (!text) throw new LabError('not-found', messages.noListing(name));
      return text();
    },
  };
}
