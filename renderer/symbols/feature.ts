import { registerLifecycle } from '../core/lifecycle.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { attachNavigation, clearBackStack } from './navigation.ts';

registerLifecycle({ reset: clearBackStack });
editorExtensions.add(attachNavigation);
