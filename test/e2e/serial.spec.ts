import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, needs, test, type App } from './app';

const GREETING = `li t0, CHARRAM_BASE; li t1, 0x216948; sw t1, 0(t0); li t0, IO_LEDS; li t1, 1; sb t1, 0(t0); 1: j 1b`;
const flash = (app: App, path: string) =>
  app.pick(path, () => app.button('Flash over UART').click());
const focusTerminal = (app: App) => app.page.locator('.xterm').click();

for (const board of ['Extended', 'Original']) {
  test(`a program is flashed over the UART: ${board}`, async ({ app, file }) => {
    await app.menu(/^Board/, board);
    await flash(app, file('hi.s', `${GREETING}\n.fill 1200, 1, 7`));
    await expect(app.page.getByRole('switch', { name: 'SW3' })).toBeChecked();
    await expect(app.page.getByRole('progressbar')).toBeVisible();
    await expect(app.screen).toHaveText('Hi!');
    await expect(app.page.getByRole('switch', { name: 'SW3' })).not.toBeChecked();
    await expect(app.status).toContainText(/hi\.s.*RX [12],\d\d\d/);
  });
}

test('the editor’s program can be flashed, and its first words are heard', async ({ app }) => {
  await app.menu('Examples', 'Serial monitor');
  await expect(app.terminal).toContainText('Type help');
  await app.button('Clear').click();
  await expect(app.terminal).not.toContainText('Type help');
  await app.menu('Menu', 'Board', 'Flash the Editor');
  await expect(app.terminal).toContainText(/^rvboard monitor\. Type help/);
});

test('flashing can be cancelled, and what cannot be flashed is refused', async ({ app, file }) => {
  await flash(app, file('big.s', `${GREETING}\n.fill 400000, 1, 7`));
  await expect
    .poll(async () => Number(await app.page.getByRole('progressbar').getAttribute('value')))
    .toBeGreaterThan(2000);
  await app.button('Cancel').click();
  await expect(app.screen).toContainText('Player 1 to move');
  await app.menu(/^Board/, 'Original');
  await flash(app, file('large.s', `${GREETING}\n.fill 4000, 1, 7`));
  await expect(app.alert).toContainText(/SERIALRAM|2 KiB/);
});

test('the terminal types, pastes, copies, saves, clears and shows hex', async ({
  app,
  file,
  home,
}) => {
  await app.menu('Examples', 'Echo');
  await focusTerminal(app);
  await app.page.keyboard.type('ab');
  await app.page.evaluate(() => navigator.clipboard.writeText('cd'));
  await app.button('Paste').click();
  await expect(app.terminal).toContainText('abcd');
  await app.pick(file('lines.txt', '\nef\ngh'), () => app.button('Send a file').click());
  await expect(app.terminal).toContainText('gh');
  await app.button('Copy').click();
  await expect
    .poll(async () =>
      (await app.page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r', ''),
    )
    .toBe('abcd\nef\ngh');
  await app.save(join(home, 'saved.log'), () => app.button('Save the output').click());
  expect(readFileSync(join(home, 'saved.log'), 'latin1')).toBe('abcd\nef\ngh');

  await app.button('Hex').click();
  await expect(app.terminal).toContainText('61 62 63 64 0a 65');
  await app.button('Clear').click();
  await app.menu('Terminal settings', 'CR LF');
  await app.menu('Terminal settings', 'Local echo');
  await focusTerminal(app);
  await app.keys('Enter');
  await expect(app.terminal).toContainText(/00000000\s+0d 0a 0d 0a/);
  await app.button('Break').click();
  await expect(app.terminal).toContainText('0d 0a 0d 0a 00');
});

test('a flood at full speed leaves typing and Pause working, and its escapes stay inside', async ({
  launch,
  file,
}) => {
  const flood = `li s0, UART_BASE; li s1, IO_LEDS
    1: la a0, text; li a7, 4; ecall
    lbu t0, 5(s0); andi t0, t0, 1; beqz t0, 1b; lbu t0, 0(s0); sb t0, 0(s1); j 1b
    text: .string "\\033]0;owned\\007\\033]52;c;b3duZWQ=\\007\\033[8;1;1t<img src=x> flood\\n"`;
  const app = await launch({ file: file('flood.s', flood) });
  await app.page.evaluate(() => navigator.clipboard.writeText('mine'));
  await app.menu('Real time', 'Full speed');
  await expect(app.status).toContainText(/TX \d{3},\d{3}|TX \d+,\d{3},\d{3}/);
  await focusTerminal(app);
  await app.keys('A');
  await expect(app.leds).toHaveAccessibleName('LEDs lit: 0, 6');
  await app.button('Pause').click();
  await expect(app.status).toContainText('Paused');
  await expect(app.terminal).toContainText('<img src=x> flood');
  expect([
    await app.page.title(),
    await app.page.evaluate(() => navigator.clipboard.readText()),
  ]).toEqual(['flood.s – rvboard', 'mine']);
});

test('picocom attaches with the command that the window shows', async ({ app }) => {
  needs('picocom');
  await app.menu('Examples', 'Serial monitor');
  await app.button(/^Serial/).click();
  await app.page.getByLabel('Pseudo-terminal').check();
  await app.button('Connect').click();
  const [command, ...args] = (await app.page
    .getByRole('dialog')
    .locator('code')
    .textContent())!.split(' ');
  await app.button('Close').click();
  // It passes a signal on to its whole process group.
  const picocom = spawn(command, args, { detached: true });
  try {
    let heard = '';
    picocom.stdout.on('data', (text) => (heard += text));
    await expect.poll(() => heard).toContain('Terminal ready');
    picocom.stdin.write('leds 81\rhelp\r');
    await expect(app.leds).toHaveAccessibleName('LEDs lit: 0, 7');
    await expect.poll(() => heard).toContain('poke');
    await expect(app.terminal).toContainText('poke');

    // A program from outside takes the place of the one that the window knows.
    const loaderSwitch = app.page.getByRole('switch', { name: /SW3/ });
    await loaderSwitch.click();
    await app.button('Reset').click();
    await expect(app.page.locator('.caption')).toContainText('SW3 keeps the board in its loader');
    // li a7, 10; ecall
    picocom.stdin.write(Buffer.from('9308a00073000000', 'hex'));
    await expect(app.status).toContainText(`RX ${'leds 81 help '.length + 8}`);
    await loaderSwitch.click();
    await expect(app.status).toContainText('Exited');
    await expect(app.status).not.toContainText('Serial monitor');
    await expect(app.editor.locator('[aria-current=step]')).toHaveCount(0);
  } finally {
    picocom.kill();
  }
});

test('a port that is missing is explained, and the board runs on', async ({ app, home }) => {
  await app.button(/^Serial/).click();
  await app.page.getByLabel('Serial port').check();
  await app.page.getByLabel('Path').fill(join(home, 'ttyNONE'));
  await app.button('Connect').click();
  await expect(app.page.getByRole('dialog').getByRole('status')).toContainText('ttyNONE');
  await app.keys('Escape');
  await expect(app.page.locator('dialog')).toHaveCount(0);
  await app.keys('Enter');
  await expect.poll(app.marks).toBe('....X....');
});

test('the old program’s breakpoints do not hold a flash up, and history begins with the new one', async ({
  app,
  file,
}) => {
  await app.tab('Console');
  await app.page.getByLabel('Debugger command').fill('bp wait+4');
  await app.keys('Enter');
  await expect(app.page.locator('.breakpoint-dot')).toHaveCount(1);
  await expect(app.status).toContainText('Paused');
  await flash(app, file('hi.s', GREETING));
  await expect(app.status).toContainText(/Halted.*hi\.s/);
  for (const line of ['rc', 'printchars']) {
    await app.page.getByLabel('Debugger command').fill(line);
    await app.keys('Enter');
  }
  await expect(app.page.getByRole('log')).toContainText(/printchars\s+Hi!/);
});

test('a kernel runs under the firmware, and still does after a reset', async ({ launch, file }) => {
  const echo = `1: li a7, 2; ecall; bltz a0, 1b; addi a0, a0, 1; li a7, 1; ecall; j 1b`;
  const app = await launch({ file: file('kernel.s', echo), kernel: true });
  await focusTerminal(app);
  await app.page.keyboard.type('HAL');
  await expect(app.terminal).toContainText('IBM');
  await app.menu('Menu', 'Board', 'Reset');
  await focusTerminal(app);
  await app.page.keyboard.type('abc');
  await expect(app.terminal).toContainText('bcd');
});
