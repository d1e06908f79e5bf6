export { chromiumPath } from '../../build/chromium.js';
