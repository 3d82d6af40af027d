import { expect, test, type App } from './app';

const lcdOf = ({ page }: App) => page.getByRole('img', { name: /^LCD/ });

test('the knob turns by keys, wheel and drag, and works Breakout and the Mandelbrot set', async ({
  app,
}) => {
  const { page } = app;
  const knob = page.getByRole('spinbutton', { name: 'Knob' });
  const isAt = (position: number) => expect(knob).toHaveAttribute('aria-valuenow', `${position}`);
  await app.menu('Examples', 'Breakout');
  await expect(lcdOf(app)).toHaveAccessibleName('LCD: Score 0, Press the knob');
  await expect.poll(() => app.pixel(30, 48)).toEqual([0xee, 0x33, 0x33]);

  const { x, y, width, height } = (await knob.boundingBox())!;
  const [middleX, middleY, rim] = [x + width / 2, y + height / 2, 0.37 * width];
  await page.mouse.move(middleX, middleY - rim);
  await page.mouse.down();
  await page.mouse.move(middleX + rim, middleY);
  await page.mouse.up();
  await isAt(5);
  await page.mouse.wheel(0, 100);
  await isAt(4);
  await knob.press('ArrowLeft');
  await isAt(3);
  await expect.poll(() => app.pixel(210, 226)).toEqual([0x66, 0xdd, 0xff]);
  await page.keyboard.down(',');
  await expect.poll(() => app.pixel(16, 226)).toEqual([0x66, 0xdd, 0xff]);
  await page.keyboard.up(',');
  await app.button('BTN4, knob').click();
  await expect(lcdOf(app)).toHaveAccessibleName(/Score [1-9]/);

  await app.menu('Examples', 'Mandelbrot in colour');
  await expect(lcdOf(app)).toHaveAccessibleName(/Zoom x1\b/);
  await knob.press('PageUp');
  await expect(lcdOf(app)).toHaveAccessibleName(/Zoom x4\b/);
});

test('keys go to the keyboard while the window says so', async ({ app }) => {
  const { page } = app;
  const notice = page.getByText('Your keys go to the PS/2 keyboard.');
  await expect(notice).toHaveCount(0);
  await app.menu('Examples', /^Editor/);
  await expect(notice).toBeVisible();
  await app.keys('Shift+KeyH', 'i', 'Comma', 'F1', 'Enter', 'x', 'ArrowUp', 'End', 'Shift+Digit1');
  await expect(app.screen).toContainText(/Hi,!_?\s+x/);
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByRole('spinbutton')).toHaveAttribute('aria-valuenow', '0');
  await app.keys('Escape', 'Escape', 'y');
  await expect(notice).toHaveCount(0);
  await page.getByRole('switch', { name: 'Type on the PS/2 keyboard' }).click();
  await app.keys('z');
  await expect(app.screen).toContainText('Hi,!z');
  await app.button('New Program').click();
  await app.editor.click();
  await expect(notice).toHaveCount(0);
});

test('rars has a bitmap display, and ripes an LED matrix', async ({ app, file }) => {
  const { page } = app;
  const paint = 'li t0, 0x123456\nsw t0, 4(s0)\nli a7, 10\necall\n';
  await app.menu(/^Board/, 'Other Boards', 'rars');
  await app.open(file('bitmap.s', `mv s0, gp\n${paint}`));
  await page.getByRole('checkbox', { name: 'Bitmap display' }).check();
  await page.getByRole('combobox', { name: 'Unit' }).selectOption({ label: '8' });
  await page.getByRole('combobox', { name: 'Base address' }).selectOption('0x10008000 (gp)');
  await expect(page.getByRole('img', { name: /showing 64 by 32 pixels/ })).toBeVisible();
  await expect.poll(() => app.pixel(1, 0)).toEqual([0x12, 0x34, 0x56]);

  await app.menu(/^Board/, 'Other Boards', 'ripes');
  await app.open(file('matrix.s', `li s0, LED_MATRIX_0_BASE\n${paint}`));
  const matrix = page.getByRole('img', { name: 'LED matrix, 35 by 25' }).locator('canvas');
  const second = (canvas: HTMLCanvasElement) =>
    canvas.getContext('2d')!.getImageData(1, 0, 1, 1).data[2];
  await expect.poll(() => matrix.evaluate(second)).toBe(0x56);
});
