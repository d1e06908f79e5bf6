import { registerLifecycle } from '../core/index.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { attachNavigation, clearBackStack } from './navigation.ts';

registerLifecycle({ reset: clearBackStack });
editorExtensions.add(attachNavigation);
