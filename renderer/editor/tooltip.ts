/** A line of code, with what there is to say of it. */
export function tooltipBox(code: string, summary: string, details: readonly string[]): HTMLElement {
  const box = Object.assign(document.createElement('div'), { className: 'editor-help' });
  const add = (tag: string, textContent: string): void =>
    box.append(Object.assign(document.createElement(tag), { textContent }));
  add('code', code);
  if (summary) add('p', summary);
  for (const detail of details) add('small', detail);
  return box;
}
