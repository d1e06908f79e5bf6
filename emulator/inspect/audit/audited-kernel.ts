export { offsetOf } from '../../kernel/layout.ts';
export { unlessDamaged } from '../unless-damaged.ts';
