// Where everything stands in the drawing. One plan serves every core: its build moves the branch
// unit and the predictor, and leaves out what the core has not.

import type { DatapathReport, Mux, Unit, Wire } from '../../main/host/protocol';
import type { Point } from './routes';

type Build = DatapathReport['build'];

export const WIDTH = 1000;
export const HEIGHT = 458;
export const STAGE_NAMES = ['IF', 'ID', 'EX', 'MEM', 'WB'] as const;
export const STAGE_TITLES = ['Fetch', 'Decode', 'Execute', 'Memory', 'Write back'];
/** The stages' edges. A pipeline register stands on each inner one. */
export const EDGES = [0, 196, 436, 716, 872, WIDTH];
const [IF, ID, EX, MEM, WB] = [0, 1, 2, 3, 4];

export interface WirePlan {
  readonly name: Wire;
  readonly title: string;
  /** The stage whose instruction the value belongs to. */
  readonly stage: number;
  /** Each is a start and then its corners, as in SVG: `10,20 H50 V80`. */
  readonly routes: readonly string[];
  /** Where its value is written, if there is room. */
  readonly label?: Point;
  /** The multiplexer's input that it ends at, if it carries a value even when another is chosen. */
  readonly feeds?: readonly [Mux, string];
}

export interface MuxPlan {
  readonly name: Mux;
  readonly title: string;
  readonly stage: number;
  readonly x: number;
  /** The y of each input, by its name. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly output: number;
}

export interface UnitPlan {
  readonly name: Unit;
  readonly title: string;
  readonly stage: number;
  readonly box: readonly [x: number, y: number, width: number, height: number];
  /** Its control lines, which are lit while it is at work. */
  readonly controls?: readonly string[];
}

export interface Plan {
  readonly wires: WirePlan[];
  readonly muxes: MuxPlan[];
  readonly units: UnitPlan[];
  /** The y of the register file's two outputs. */
  readonly ports: { A: number; B: number };
}

const only = <T>(wanted: boolean, ...parts: T[]): T[] => (wanted ? parts : []);

const wire = (
  name: Wire,
  title: string,
  stage: number,
  routes: string | string[],
  label?: Point,
  feeds?: WirePlan['feeds'],
): WirePlan => ({ name, title, stage, routes: [routes].flat(), label, feeds });

const mux = (
  name: Mux,
  title: string,
  stage: number,
  x: number,
  inputs: MuxPlan['inputs'],
  output: number,
): MuxPlan => ({ name, title, stage, x, inputs, output });

const BRANCH_UNIT_X = { ID: 346, EX: 616, MEM: 760 };

// prettier-ignore
function wiresOf(build: Build, { A, B }: Plan['ports']): WirePlan[] { // a line for each
  const { resolvesIn, forwarding, predictsIn, targetAdder } = build;
  const early = resolvesIn === 'ID';
  const earlyMuxes = early && forwarding;
  const resolver = STAGE_NAMES.indexOf(resolvesIn);
  const [readEnd, latchEnd] = [earlyMuxes ? 388 : 429, forwarding ? 478 : 572];
  return [
    wire('pc', 'PC', IF, ['80,220 H108', '80,220 H94 V154', '80,220 H94 V168 H189', ...only(predictsIn === 'IF', '80,220 H94 V284 H130 V312')], [144, 168]),
    wire('sequential', 'Next address in order', IF, '80,140 H19 V190 H28', [54, 116], ['pc', 'sequential']),
    ...only(predictsIn === 'IF', wire('predicted', 'Predicted target', IF, '88,330 H19 V250 H28', [50, 346], ['pc', 'predicted'])),
    wire('nextPc', 'Next PC', IF, '42,220 H56'),
    wire('instruction', 'Instruction fetched', IF, '178,220 H189'),

    wire('fields', 'Instruction decoded', ID, ['203,220 H224', '203,220 H209 V336 H224']),
    wire('decodePc', 'PC in ID', ID, ['203,168 H429', ...only(predictsIn === 'ID', '203,168 H246 V128')]),
    wire('readA', 'rs1 as read', ID, `294,${A} H${readEnd}`, [341, A], ['earlyA', 'register']),
    wire('readB', 'rs2 as read', ID, `294,${B} H${readEnd}`, [341, B], ['earlyB', 'register']),
    wire('immediate', 'Immediate', ID, '294,336 H429', [341, 336]),
    ...only(targetAdder,
      wire('targetBase', 'PC at the adder', ID, '203,168 H274 V142 H288'),
      wire('targetOffset', 'Offset at the adder', ID, '294,336 H302 V156'),
      wire('target', 'Target worked out in ID', ID, '302,128 V80 H12 V210 H28', [146, 80], ['pc', 'target'])),
    ...only(earlyMuxes,
      wire('earlyA', 'rs1 forwarded to ID', MEM, '723,253 H736 V386 H379 V214 H388', [684, 386]),
      wire('earlyB', 'rs2 forwarded to ID', MEM, '723,253 H736 V386 H379 V280 H388', [684, 386]),
      wire('decodedA', 'rs1 leaving ID', ID, '402,206 H429'),
      wire('decodedB', 'rs2 leaving ID', ID, '402,272 H429')),
    ...only(early,
      wire('compareA', 'rs1 at the branch unit', ID, '402,206 H409 V128'),
      wire('compareB', 'rs2 at the branch unit', ID, '402,272 H419 V128')),

    wire('latchedA', 'rs1 from ID/EX', EX, `443,${forwarding ? 206 : 220} H${latchEnd}`, undefined, ['forwardA', 'register']),
    wire('latchedB', 'rs2 from ID/EX', EX, `443,${forwarding ? 272 : 286} H${latchEnd}`, undefined, ['forwardB', 'register']),
    ...only(forwarding,
      wire('bypassA', 'rs1 from EX/MEM', MEM, '723,253 H736 V386 H466 V220 H478', [684, 386]),
      wire('bypassB', 'rs2 from EX/MEM', MEM, '723,253 H736 V386 H466 V286 H478', [684, 386]),
      wire('lateBypassA', 'rs1 from MEM/WB', WB, '932,266 H960 V444 H456 V234 H478'),
      wire('lateBypassB', 'rs2 from MEM/WB', WB, '932,266 H960 V444 H456 V300 H478')),
    wire('operandA', 'rs1 in EX', EX, '492,220 H572', [528, 220], ['sourceA', 'register']),
    wire('operandB', 'rs2 in EX', EX, '492,286 H572', [528, 286]),
    wire('executePc', 'PC in EX', EX, '443,168 H564 V200 H572', [500, 168]),
    wire('executeImmediate', 'Immediate in EX', EX, '443,336 H558 V300 H572', [508, 336]),
    wire('aluA', 'First input of the ALU', EX, '586,210 H596'),
    wire('aluB', 'Second input of the ALU', EX, '586,300 H596'),
    wire('aluResult', 'Result of the ALU', EX, '642,253 H709', [676, 238]),
    wire('storeValue', 'Value to store', EX, '492,286 H548 V356 H709', [660, 356]),
    ...only(!early, wire('jumpBase', 'Base of the jump', EX, resolvesIn === 'EX' ? '492,220 H544 V110 H616' : '492,220 H544 V144 H709')),
    ...only(!early, wire('condition', 'Branch condition', resolver, resolvesIn === 'EX' ? '642,253 H675 V128' : '723,253 H736 V110 H760')),
    ...only(resolvesIn === 'MEM', wire('keptBase', 'Base of the jump in MEM', MEM, '723,144 H800 V128')),
    wire('resolved', 'Corrected PC', resolver, `${BRANCH_UNIT_X[resolvesIn] + 40},92 V64 H5 V230 H28`, [250, 64]),

    wire('address', 'Data address', MEM, '723,253 H756'),
    wire('storeData', 'Data written', MEM, '723,356 H800 V312', [800, 342]),
    wire('loaded', 'Data read', MEM, '846,276 H865'),
    wire('passed', 'Result in MEM', MEM, '723,253 H736 V196 H865', [800, 196]),

    wire('keptResult', 'Result in WB', WB, '879,196 H898 V256 H918'),
    wire('keptLoad', 'Loaded value in WB', WB, '879,276 H918'),
    wire('written', 'Value written back', WB, '932,266 H960 V444 H215 V282 H224', [960, 340]),
  ];
}

// prettier-ignore
function muxesOf({ resolvesIn, forwarding, predictsIn, targetAdder }: Build): MuxPlan[] { // a line for each
  const fetches = { sequential: 190, ...(targetAdder && { target: 210 }), resolved: 230, ...(predictsIn === 'IF' && { predicted: 250 }) };
  return [
    mux('pc', 'Next PC', IF, 28, fetches, 220),
    ...only(resolvesIn === 'ID' && forwarding,
      mux('earlyA', 'rs1 in ID', ID, 388, { register: 198, 'EX/MEM': 214 }, 206),
      mux('earlyB', 'rs2 in ID', ID, 388, { register: 264, 'EX/MEM': 280 }, 272)),
    ...only(forwarding,
      mux('forwardA', 'rs1 in EX', EX, 478, { register: 206, 'EX/MEM': 220, 'MEM/WB': 234 }, 220),
      mux('forwardB', 'rs2 in EX', EX, 478, { register: 272, 'EX/MEM': 286, 'MEM/WB': 300 }, 286)),
    mux('sourceA', 'First input of the ALU', EX, 572, { pc: 200, register: 220 }, 210),
    mux('sourceB', 'Second input of the ALU', EX, 572, { register: 286, immediate: 300, length: 314 }, 300),
    mux('writeBack', 'Write back', WB, 918, { result: 256, memory: 276 }, 266),
  ];
}

// prettier-ignore
function unitsOf(build: Build): UnitPlan[] { // a line for each
  const { resolvesIn, forwarding, predictsIn, instructionCache, dataCache } = build;
  const early = only(resolvesIn === 'ID', '520,413 H485 V400 H395 V290');
  return [
    { name: 'code', title: `Instruction ${instructionCache ? 'cache' : 'memory'}`, stage: IF, box: [108, 186, 70, 76] },
    ...only<UnitPlan>(predictsIn === 'IF', { name: 'predictor', title: 'Predictor', stage: IF, box: [88, 312, 84, 36] }),
    ...only<UnitPlan>(predictsIn === 'ID', { name: 'predictor', title: 'Predictor', stage: ID, box: [210, 92, 74, 36], controls: ['284,110 H302'] }),
    { name: 'registers', title: 'Registers', stage: ID, box: [224, 184, 70, 112] },
    { name: 'hazard', title: 'Hazard unit', stage: ID, box: [244, 395, 104, 36], controls: ['244,413 H196 V372', '244,413 H68 V250', '348,413 H436 V372'] },
    { name: 'branch', title: 'Branch unit', stage: STAGE_NAMES.indexOf(resolvesIn), box: [BRANCH_UNIT_X[resolvesIn], 92, 80, 36] },
    { name: 'alu', title: 'ALU', stage: EX, box: [596, 184, 46, 140] },
    ...only<UnitPlan>(forwarding, { name: 'forwarding', title: 'Forwarding unit', stage: EX, box: [520, 395, 112, 36], controls: ['520,413 H485 V310', '485,262 V244', ...early] }),
    { name: 'data', title: `Data ${dataCache ? 'cache' : 'memory'}`, stage: MEM, box: [756, 228, 90, 84] },
  ];
}

export function planOf(build: Build): Plan {
  // Each read wire runs straight into whatever takes it.
  const lift = build.forwarding && build.resolvesIn === 'ID' ? 8 : 0;
  const ports = { A: 206 - lift, B: 272 - lift };
  return { wires: wiresOf(build, ports), muxes: muxesOf(build), units: unitsOf(build), ports };
}
