import { registerLifecycle } from '../core/lifecycle.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { attachNavigation, clearTrail } from './navigation.ts';

registerLifecycle({ reset: clearTrail });
editorExtensions.add(attachNavigation);
