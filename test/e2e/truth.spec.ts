// What the window shows is true of the machine, whatever has happened to either.

import { expect, test, type App } from './app';
import { inElectron } from './shells';

const currentLine = ({ editor }: App) => editor.locator('[aria-current=step]');
const register = ({ page }: App, name: string) => page.getByRole('textbox', { name, exact: true });
const caption = ({ page }: App) => page.locator('.caption');

const LOOP = [
  '_start: li a0, 0',
  'again: addi a0, a0, 1',
  'addi a1, a1, 2',
  'j again',
  'table: .word 0x00100513',
];

test('the marked line and breakpoints are carried through edits, resets and restarts', async ({
  launch,
  file,
}) => {
  const app = await launch({ file: file('loop.s', LOOP.join('\n')) });
  const { page } = app;
  await page.locator('.cm-line', { hasText: LOOP[2] }).click();
  await app.keys('F9');
  await expect(currentLine(app)).toHaveText(LOOP[2]);

  await app.write(['# one', '# two', ...LOOP.slice(0, 2), 'li a2, 7', ...LOOP.slice(2)].join('\n'));
  await expect(page.getByText('older than this text')).toBeVisible();
  await app.keys('F7');
  await expect(currentLine(app)).toHaveText('j again');
  await expect(caption(app)).toContainText('(loop.s:7)');
  await app.keys('F5');
  await expect(currentLine(app)).toHaveText(LOOP[2]);
  await expect(register(app, 'a2')).toHaveValue('0x00000000');

  await app.button('Restart with the changes').click();
  await expect(page.getByText('older than this text')).toHaveCount(0);
  await expect(currentLine(app)).toHaveText(LOOP[0]);
  await app.keys('F5');
  await expect(currentLine(app)).toHaveText(LOOP[2]);
  await expect(register(app, 'a2')).toHaveValue('0x00000007');
  await expect(caption(app)).toContainText('Breakpoint 1');

  await app.tab('Debugger');
  await expect(page.locator('.listing-text').getByText('.word 0x00100513')).toBeVisible();
  await expect(page.getByText('loop.s:6', { exact: true })).toBeVisible();
  await app.tab('Pipeline');
  await expect(page.getByRole('heading', { name: /over all 3 instructions/ })).toBeVisible();
  await app.keys('F8');
  await expect(caption(app)).toContainText('Paused at 0x00000000');
  await app.keys('F5');
  await expect(caption(app)).toContainText('Breakpoint 1');
  await expect(page.getByRole('heading', { name: /over all 3 instructions/ })).toBeVisible();
  await app.tab('Editor');
  const line = (await page.locator('.cm-line', { hasText: LOOP[2] }).boundingBox())!;
  await expect
    .poll(async () => (await page.locator('.breakpoint-dot').boundingBox())!.y)
    .toBeCloseTo(line.y, -1);
});

test('a new program is the one that is stepped, and its end, errors and output are its own', async ({
  app,
}) => {
  const { page } = app;
  await app.button('New Program').click();
  await app.write('main: li a0, 77\nli t0, 0x7000\nslli t0, t0, 16\njr t0\n');
  await app.keys('F10');
  await expect(currentLine(app)).toHaveText('main: li a0, 77');
  await app.keys('F5');
  await expect(app.status).toContainText('CPU error');
  await expect(currentLine(app)).toHaveText('jr t0');
  await expect(register(app, 'a0')).toHaveValue('0x0000004d');

  await app.write('main: lx a0, 1');
  await app.keys('ControlOrMeta+Enter');
  await expect(page.locator('.notice')).toContainText('untitled.s:1');
  await app.write('main: li a0, 5\nli a7, 1\necall\nret\n');
  await expect(page.locator('.notice')).toHaveCount(0);
  await app.keys('ControlOrMeta+Enter');
  await expect(app.status).toContainText('Exited');
  await expect(currentLine(app)).toHaveText('ret');
  await expect(register(app, 'a7')).toBeVisible();

  // The program in between prints nothing, so it gets no rule.
  await app.menu('Examples', 'LED chaser');
  await expect(app.status).toContainText('LED chaser');
  await app.button(/^untitled\.s/).click();
  await app.keys('ControlOrMeta+Enter');
  await expect(app.terminal).toHaveText(/^5\s*── untitled\.s ──\s*5\s*$/);

  await app.tab('Memory');
  for (const [text, notices] of [
    ['nowhere', 1],
    ['main', 0],
  ] as const) {
    await page.getByLabel('Go to').fill(text);
    await app.keys('Enter');
    await expect(page.locator('.notice')).toHaveCount(notices);
  }
});

test('an included file runs its program, and a lost connection shows', async ({ launch, file }) => {
  file('part.s', 'light: li t0, IO_LEDS\nli t1, 1\nsb t1, 0(t0)\nret\n');
  const app = await launch({
    file: file('whole.s', '_start: call light\n1: nop\nj 1b\n.include "part.s"\n'),
  });
  const { page } = app;
  await app.keys('Shift+F8');
  await expect(currentLine(app)).toHaveText('_start: call light');
  await app.keys('F11');
  await expect(currentLine(app)).toContainText('light: li');
  await app.write('light: li t0, IO_LEDS\nli t1, 2\nsb t1, 0(t0)\nret\n');
  await app.keys('ControlOrMeta+Enter');
  await expect(app.leds).toHaveAccessibleName('LEDs lit: 1');
  await expect(app.status).toContainText(/Running.*whole\.s/);

  await app.button(/^Serial/).click();
  await page.getByLabel('TCP').check();
  await page.getByLabel('Port', { exact: true }).fill('0');
  await app.button('Connect').click();
  await app.button('Disconnect').click();
  await expect(app.button('Connect')).toBeVisible();
  await app.keys('Escape');

  // Another window takes the board over.
  test.skip(inElectron, 'the desktop has no connection to lose');
  await (await page.context().newPage()).goto(page.url());
  await expect(app.status).toContainText('Disconnected');
  await expect(app.status).not.toContainText(/Running|MHz/);
});

test('memory opens at the data, with labels, formats and changes, and follows sp', async ({
  launch,
  file,
}) => {
  const source = [
    'main: addi sp, sp, -16',
    'li t0, -3',
    'sw t0, 0(sp)',
    '1: nop',
    'j 1b',
    '.data',
    'half: .float 0.1',
    'name: .asciz "Ada"',
  ];
  const app = await launch({ file: file('data.s', source.join('\n')) });
  const { page } = app;
  const selected = page.getByRole('gridcell', { selected: true });
  await app.keys('Shift+F8');
  await expect(currentLine(app)).toHaveText(source[0]);
  await app.tab('Memory');
  await expect(selected).toHaveText('cd');
  await expect(page.locator('.memory-labels').filter({ hasText: 'half' })).toBeVisible();
  await page.getByLabel('Cell format').selectOption('Float');
  await expect(selected).toHaveText('0.1');
  await selected.click();
  await page.keyboard.type('-2.5\n');
  await page.getByLabel('Cell format').selectOption('Text');
  await expect(selected).toHaveText('A');
  await page.getByLabel('Cell format').selectOption('Hex');
  await page.getByLabel('Cell size').selectOption('Words');
  await expect(page.locator('.memory-grid .changed')).toHaveText('c0200000');

  await page.getByLabel('Cell format').selectOption('Signed');
  await app.button('Follow sp').click();
  for (const line of [2, 3, 4]) {
    await app.keys('F7');
    await expect(caption(app)).toContainText(`data.s:${line}`);
  }
  await expect(selected).toHaveText('-3');
  await expect(selected).toHaveClass(/changed/);
  await selected.click({ button: 'right' });
  await page.getByRole('menuitem', { name: /^Who wrote 0x/ }).click();
  await expect(caption(app)).toContainText('data.s:3');
});
