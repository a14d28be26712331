import { printable } from '../../support/text.js';

export type Child = Node | string | number | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

function nodesOf(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (child === false || child === null || child === undefined) return [];
  return [typeof child === 'object' ? child : printable(String(child))];
}

/** An element. Strings become text, never markup; a function is a listener for the event of its name. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? '' : `${value}`);
  }
  for (const node of nodesOf(children)) element.append(node);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...nodesOf(children));
}

export function section(title: string, actions: Child, ...children: Child[]): HTMLElement {
  return h(
    'section',
    {},
    h('header', {}, h('h2', {}, title), h('div', { class: 'actions' }, actions)),
    children,
  );
}

export const note = (...children: Child[]): HTMLElement => h('p', { class: 'note' }, children);

export const button = (label: string, click: () => void, description?: string): HTMLButtonElement =>
  h('button', { type: 'button', click, 'aria-label': description }, label);

export function choice(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
  current: string,
  onChange: (value: string) => void,
): HTMLElement {
  const list = options.map(([value, text]) => h('option', { value, selected: value === current }, text));
  const select = h('select', { change: () => onChange(select.value), 'aria-label': label }, list);
  return h('label', {}, label, select);
}

/** A title that begins with `#` heads a column of numbers. */
export function headRow(titles: readonly string[]): HTMLElement {
  const cell = (title: string): HTMLElement =>
    h('th', { scope: 'col', class: title.startsWith('#') && 'number' }, title.replace(/^#/, ''));
  return h('thead', {}, h('tr', {}, titles.map(cell)));
}

/** A table that scrolls sideways by itself, also from the keyboard, where the window is too narrow. */
export function scrolling(label: string, ...parts: Child[]): HTMLElement {
  const table = h('table', { 'aria-label': label }, parts);
  return h('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': label }, table);
}

export const numberCell = (...children: Child[]): HTMLElement => h('td', { class: 'number' }, children);

/** Appends items to `into` a batch at a time, and returns the button that asks for more. */
export function inBatches<T>(
  into: HTMLElement,
  items: readonly T[],
  size: number,
  draw: (item: T) => Node,
): HTMLElement {
  let shown = 0;
  const extend = (): void => {
    into.append(...items.slice(shown, (shown += size)).map(draw));
    more.textContent = `Show more (${items.length - shown} left)`;
    more.hidden = shown >= items.length;
  };
  const more = button('', extend);
  extend();
  return more;
}

const TYPES = { svg: 'image/svg+xml', tex: 'application/x-tex' };
const LABELS = { svg: 'SVG', tex: 'LaTeX' };
const KEEP_MILLISECONDS = 60_000;

/** A button that saves a file. `what` names it for people, and `stem` on disk. */
export function saveButton(
  kind: keyof typeof TYPES,
  what: string,
  stem: string,
  pieces: () => Iterable<string>,
): HTMLElement {
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([...pieces()], { type: TYPES[kind] }));
    const name = stem.replace(/[^\w.@-]+/g, '-').replace(/^[.-]+/, '');
    h('a', { href, download: `${name.slice(-120)}.${kind}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
  };
  return button(`Save ${LABELS[kind]}`, save, `Save ${LABELS[kind]}: ${what}`);
}
