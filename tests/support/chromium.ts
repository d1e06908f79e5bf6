export { headlessPath } from '../../build/chromium.js';
