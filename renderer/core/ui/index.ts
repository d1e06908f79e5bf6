/** The components and formatters that features build their views from. */
export * from './accelerators.ts';
export * from './arrow-keys.ts';
export * from './controls.tsx';
export * from './dialog.tsx';
export * from './field.tsx';
export * from './format.ts';
export * from './menu.tsx';
export * from './prose.tsx';
export * from './row-list.tsx';
export * from './segments.tsx';
export * from './tab-strip.tsx';
export * from './toasts.tsx';
export * from './wheel-zoom.ts';
