import { boardText } from '../support/own-board';
import { expect, test } from './app';

const FOR_VIRT = `_start: li t0, 0x10000000
        li t1, 'V'
        sb t1, 0(t0)
        lbu t1, 5(t0)
        li t0, 0x100000
        li t1, 0x5555
        sw t1, 0(t0)
1:      j 1b`;

test('a board with no screen gives its room to the terminal, and Help follows it', async ({
  app,
}) => {
  await app.menu(/^Board/, 'Other Boards', 'virt');
  await expect(app.page.getByRole('group', { name: 'The virt board' })).toBeVisible();
  await expect(app.screen).toHaveCount(0);
  await expect(app.page.getByRole('switch')).toHaveCount(0);
  await expect(app.button('Flash over UART')).toHaveCount(0);
  await expect(app.page.locator('.cm-content')).toContainText('power_off');
  await app.button('New Program').click();
  await app.button('Assemble and Run').click();
  const desk = app.page.getByRole('region', { name: 'The computer' });
  await expect(desk.locator('.xterm-rows')).toContainText('Hello');
  await app.keys('F1');
  await expect(app.page.getByRole('dialog')).toContainText('PLIC');
  await expect(app.page.getByRole('dialog')).not.toContainText('CHARRAM');
});

test('a program for virt is offered its board, and the setting stays', async ({ app, file }) => {
  await app.open(file('lesson.s', FOR_VIRT));
  await app.button('Run on virt').first().click();
  await expect(app.button('Board: virt')).toBeVisible();
  await expect(app.terminal).toContainText('V');
  await app.menu('Examples', 'Tic-Tac-Toe');
  await expect(app.button('Board: extended')).toBeVisible();
});

test('a board file is drawn and worked, and a bad one changes nothing', async ({ app, file }) => {
  const openBoard = (path: string) =>
    app.pick(path, () => app.menu(/^Board/, 'Other Boards', 'Open a Board File'));
  await openBoard(file('bad.json', boardText({ isa: 'rv64i' })));
  await expect(app.alert).toContainText(/bad\.json:\d+:\d+: isa/);
  await expect(app.button('Board: extended')).toBeVisible();

  await openBoard(file('soc.json', boardText()));
  await expect(app.page.getByRole('group', { name: 'The my-soc board' })).toBeVisible();
  await expect(app.page.getByRole('switch')).toHaveCount(4);
  await app.open(file('copy.s', 'li t0, LEDS_BASE\n1: lw t1, 8(t0)\nsw t1, 0(t0)\nj 1b'));
  await app.flip(2);
  await expect(app.leds).toHaveAccessibleName(/: 2$/);
});

test('a new program runs where a call’s number goes in a0', async ({ app }) => {
  await app.menu(/^Board/, 'Other Boards', 'venus');
  await expect(app.button('Board: venus')).toBeVisible();
  await app.button('New Program').click();
  await app.button('Assemble and Run').click();
  await expect(app.terminal).toContainText('Hello!');
  await expect(app.button('Board: venus')).toBeVisible();
});

test('times, rates and sizes are those of a board file', async ({ app, file }) => {
  const memory = [{ name: 'ram', base: '0x00100000', size: '1536K' }];
  await app.pick(file('slow.json', boardText({ clockHz: 32_000, memory })), () =>
    app.menu(/^Board/, 'Other Boards', 'Open a Board File'),
  );
  await expect(app.page.getByRole('group', { name: 'The my-soc board' })).toContainText('1.5 MiB');
  await app.open(file('count.s', 'li t0, 8000\n1: addi t0, t0, -1\nbnez t0, 1b\nj .'));
  await expect(app.status).toContainText('Halted');
  await app.tab('Debugger');
  await expect(app.page.locator('.timeline')).toContainText(/of 500\.\d\d ms/);
  await app.open(file('spin.s', '1: addi t0, t0, 1\nj 1b'));
  await expect(app.status).toContainText(/\d kHz/);
});
