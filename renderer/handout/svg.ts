/** Redraws an SVG file as React elements, keeping only shapes and text that can load or run nothing. */
import { createElement, type ReactNode } from 'react';

/** As much of a DOM node as is read here. */
export interface SvgNode {
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly childNodes: ArrayLike<SvgNode>;
  readonly attributes?: ArrayLike<{ name: string; value: string }>;
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const ELEMENTS = names(
  'g defs marker path rect circle ellipse line polyline polygon text tspan',
);
export const ATTRIBUTES = names(
  `id class x y dx dy x1 y1 x2 y2 cx cy r rx ry width height d points transform viewBox
  fill fill-opacity fill-rule opacity stroke stroke-width stroke-opacity stroke-dasharray
  stroke-linecap stroke-linejoin font-family font-size font-style font-weight text-anchor
  dominant-baseline direction marker-start marker-mid marker-end markerWidth markerHeight
  markerUnits refX refY orient`,
);
const FUNCTIONS = /\b(var|rgba?|hsla?|matrix|translate|scale|rotate|skew[XY])\(/g;
const MARKER = /^url\(#([\w-]+)\)$/;
const MAX_DEPTH = 32;

/** Names get a prefix, so that a picture can neither borrow nor shadow those of the window. */
function safeValue(name: string, value: string, prefix: string): string | undefined {
  if (name === 'class') return value.replace(/\S+/g, (each) => `diagram-${each}`);
  if (name === 'id') return prefix + value;
  const marker = name.startsWith('marker-') && MARKER.exec(value)?.[1];
  if (marker) return `url(#${prefix}${marker})`;
  return /[(\\]/.test(value.replace(FUNCTIONS, '')) ? undefined : value;
}

/** Drawing programs put in `style` what could have been attributes. */
function attributesOf(node: SvgNode): Map<string, string> {
  const all = new Map(Array.from(node.attributes ?? [], ({ name, value }) => [name, value]));
  for (const declaration of all.get('style')?.split(';') ?? []) {
    const [name = '', ...value] = declaration.split(':');
    all.set(name.trim(), value.join(':').trim());
  }
  return all;
}

function shapesIn(parent: SvgNode, prefix: string, depth: number): ReactNode[] {
  if (depth > MAX_DEPTH) return [];
  return Array.from(parent.childNodes, (node, key) => {
    if (node.nodeName === '#text' || node.nodeName === '#cdata-section') return node.nodeValue;
    if (!ELEMENTS.has(node.nodeName)) return null;
    const props: Record<string, unknown> = { key };
    for (const [name, value] of attributesOf(node)) {
      if (!ATTRIBUTES.has(name)) continue;
      const camel = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      props[name === 'class' ? 'className' : camel] = safeValue(name, value, prefix);
    }
    return createElement(node.nodeName, props, shapesIn(node, prefix, depth + 1));
  });
}

/** Null unless `root` is an `svg` with a size. `prefix` is unique to this drawing in the page. */
export function drawSvg(root: SvgNode, description: string, prefix: string): ReactNode {
  const own = attributesOf(root);
  const size = ['width', 'height'].map((name) => parseFloat(own.get(name) ?? ''));
  const box = own
    .get('viewBox')
    ?.trim()
    .split(/[\s,]+/)
    .map(Number) ?? [0, 0, ...size];
  const [, , width = 0, height = 0] = box;
  if (root.nodeName !== 'svg' || !box.every(Number.isFinite) || width <= 0 || height <= 0)
    return null;
  return createElement(
    'svg',
    { className: 'diagram', viewBox: box.join(' '), role: 'img', 'aria-label': description },
    shapesIn(root, prefix, 0),
  );
}
