import { expect, test } from './app';

const PRINT = 'li a7, 1\necall\nli a7, 10\necall\n';

test('a typed RARS program has no red marks, its own help, and its own board', async ({ app }) => {
  await app.button('New Program').click();
  await app.write(`.macro load(%n)\nli a0, %n\n.end_macro\nload(4711)\n${PRINT}`);
  await expect(app.page.getByText('RARS dialect')).toBeVisible();
  await expect(app.page.locator('.cm-lintRange')).toHaveCount(0);
  await expect(app.editor.locator('.syntax-directive').last()).toHaveText('.end_macro');
  await app.editor.getByText('.macro', { exact: true }).hover();
  await expect(app.page.locator('.editor-help')).toContainText('up to .end_macro');
  await app.keys('ControlOrMeta+Enter');
  await expect(app.button('Board: rars')).toBeVisible();
  await expect(app.terminal).toContainText('4711');
  await app.menu('Examples', 'LED chaser');
  await expect(app.button('Board: extended')).toBeVisible();
});

test('a warning offers the other board, and the next program comes to the front', async ({
  app,
  file,
}) => {
  await app.open(file('list.s', `.data\nv: .word 4711 -1\n.text\nmain: lw a0, v\n${PRINT}`));
  await expect(app.terminal).toContainText('4710');
  await app.button('Run on rars').first().click();
  await expect(app.terminal).toContainText('4711');
  await app.open(file('next.s', 'main: li a7, 5\necall\nret\n'));
  await expect(app.status).toContainText('Waiting for input');
  await expect(app.editor).toContainText('li a7, 5');
  const typing = app.page.locator('.terminal-screen textarea');
  await expect(typing).toBeFocused();
  await app.editor.click();
  await app.keys('ControlOrMeta+Enter');
  await expect(typing).toBeFocused();
});

test('another source is linked, edited and run from its own tab', async ({ app, file }) => {
  await app.button('New Program').click();
  await app.write(`main: call answer\n${PRINT}`);
  await expect(app.page.locator('.cm-lintRange-error')).toHaveText('answer');
  const lib = file('lib.s', '.globl answer\nanswer: ret\n');
  await app.pick(lib, () => app.menu('Menu', 'Link Another Source'));
  const sources = app.page.getByRole('group', { name: 'Sources of this program' });
  await expect(sources).toHaveText('Linked withlib.s');
  await expect(app.page.locator('.cm-lintRange-error')).toHaveCount(0);
  await sources.getByRole('button', { name: 'lib.s', exact: true }).click();
  await expect(sources).toHaveText('Part ofuntitled.s');
  await app.write('.globl answer\nanswer: li a0, 4711\nret\n');
  await app.keys('ControlOrMeta+Enter');
  await expect(app.terminal).toContainText('4711');
  // The editor goes to the line at which the program has ended.
  await expect(sources).toHaveText('Linked withlib.s');
  await app.button('Unlink lib.s').click();
  await expect(app.page.locator('.cm-lintRange-error')).toHaveText('answer');
});
