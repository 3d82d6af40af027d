import type { JSX } from 'react';
import type { DatapathReport } from '../../main/host/protocol';
import {
  Adder,
  Fitted,
  hueOf,
  Lines,
  Multiplexer,
  PipelineRegister,
  StageCard,
  Value,
} from './parts';
import { EDGES, HEIGHT, WIDTH, type Plan, type UnitPlan, type WirePlan } from './plan';

interface Props {
  report: DatapathReport;
  plan: Plan;
}

/** The lines of text inside a unit, below its title. */
function detailsOf({ name }: UnitPlan, { activity, wires }: DatapathReport): string[] {
  if (name === 'code') return [activity.code ?? wires.instruction?.brief ?? ''];
  if (name === 'registers' || name === 'alu') return [];
  if (name !== 'data' || !activity.data) return [activity[name] ?? ''];
  return [activity.data, wires.address?.brief ?? '', wires.loaded ? `→ ${wires.loaded.brief}` : ''];
}

function UnitShape({ unit, report }: { unit: UnitPlan; report: DatapathReport }): JSX.Element {
  const [x, y, width, height] = unit.box;
  const middle = x + width / 2;
  const titles = unit.name === 'code' ? unit.title.split(' ') : [unit.title];
  const details = detailsOf(unit, report).filter(Boolean);
  const pitch = height > 40 ? 16 : 14;
  // The title and the details are centred together.
  const top = y + height / 2 + 4 - ((titles.length + details.length - 1) * pitch) / 2;
  if (unit.name === 'alu')
    return (
      <>
        <path d={`M${x},${y}l${width},36v${height - 72}l${-width},36v-56l11,-14l-11,-14z`} />
        <text className="title" x={middle + 4} y={y + 74}>
          ALU
        </text>
        <Fitted
          className="detail"
          x={middle}
          y={y + 98}
          room={40}
          text={report.activity.alu ?? ''}
        />
      </>
    );
  return (
    <>
      <rect x={x} y={y} width={width} height={height} rx={6} />
      {titles.map((title, line) => (
        <text key={line} className="title" x={middle} y={top + pitch * line}>
          {title}
        </text>
      ))}
      {details.map((text, line) => (
        <Fitted
          key={line}
          className="detail"
          x={middle}
          y={top + pitch * (titles.length + line)}
          room={width - 6}
          text={text}
        />
      ))}
    </>
  );
}

export function Drawing({ report, plan }: Props): JSX.Element {
  const { stages, wires, choices, activity, reads, build } = report;
  const lit = (stage: number, on: unknown): string => (on ? `on ${hueOf(stages[stage])}` : '');
  const isPassedOver = ({ feeds }: WirePlan): boolean =>
    plan.muxes.some(({ name }) => name === feeds?.[0] && choices[name] !== feeds[1]);
  const wireClass = (wire: WirePlan): string =>
    wire.name === 'resolved'
      ? 'on alarm'
      : `${lit(wire.stage, true)}${isPassedOver(wire) ? ' passed-over' : ''}`;
  const unitClass = ({ name, stage }: UnitPlan): string => {
    if (name === 'hazard') return activity.hazard ? 'on caution' : '';
    if (name === 'branch' && wires.resolved) return 'on alarm';
    if (name === 'code') return activity.code ? 'on caution' : lit(stage, wires.pc);
    if (name === 'forwarding')
      return lit((wires.earlyA ?? wires.earlyB) ? 1 : stage, activity[name]);
    return lit(stage, name === 'registers' ? (reads.A ?? reads.B) : activity[name]);
  };
  const inUse = plan.wires.flatMap((wire) => {
    const value = wires[wire.name];
    return value ? [{ wire, ...value }] : [];
  });
  const length = choices.sourceB === 'length' ? wires.aluB?.brief : undefined;
  const stride =
    wires.pc && wires.sequential
      ? (Number(wires.sequential.brief) - Number(wires.pc.brief)) >>> 0
      : 4;

  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden>
      {stages.map((stage, index) => (
        <g key={index}>
          <rect
            className={`band ${hueOf(stage)}`}
            x={EDGES[index] + 3}
            y={54}
            width={EDGES[index + 1] - EDGES[index] - 6}
            height={HEIGHT - 56}
            rx={7}
          />
          <StageCard stage={stage} index={index} />
        </g>
      ))}
      <g className="wire">
        <Lines routes={[...plan.wires.flatMap(({ routes }) => routes), '564,314 H572']} />
      </g>
      {plan.units.map(
        (unit) =>
          unit.controls && (
            <g key={unit.name} className={`wire control ${unitClass(unit)}`}>
              <Lines routes={unit.controls} />
            </g>
          ),
      )}
      {inUse.map(({ wire, full }) => (
        <g key={wire.name} className={`wire ${wireClass(wire)}`}>
          <title>{`${wire.title}: ${full}`}</title>
          <Lines routes={wire.routes} />
        </g>
      ))}

      {stages.slice(1).map((_, index) => (
        <PipelineRegister key={index} index={index} stages={stages} />
      ))}
      <g className={`unit ${stages[0].state === 'held' ? 'on caution' : lit(0, wires.pc)}`}>
        <rect x={56} y={190} width={24} height={60} rx={5} />
        <text className="title" x={68} y={224}>
          PC
        </text>
      </g>
      <g className={`unit ${lit(0, wires.sequential)}`}>
        <Adder at={[94, 140]} text={`+${stride}`} />
      </g>
      {build.targetAdder && (
        <g className={`unit ${lit(1, wires.target)}`}>
          <Adder at={[302, 142]} text="+" />
        </g>
      )}
      <g className={`unit ${lit(1, wires.immediate)}`}>
        <rect x={224} y={322} width={70} height={28} rx={14} />
        <text className="title" x={259} y={340}>
          Immediate
        </text>
      </g>
      {plan.units.map((unit) => (
        <g key={unit.name} className={`unit ${unitClass(unit)}`}>
          <UnitShape unit={unit} report={report} />
        </g>
      ))}
      {plan.muxes.map((mux) => (
        <g key={mux.name} className={`mux ${lit(mux.stage, choices[mux.name])}`}>
          <Multiplexer plan={mux} choice={choices[mux.name]} />
        </g>
      ))}

      {(['A', 'B'] as const).map((side) => (
        <text key={side} className={`port read ${lit(1, true)}`} x={289} y={plan.ports[side] + 4}>
          {reads[side]}
        </text>
      ))}
      <text className={`port ${lit(4, true)}`} x={229} y={287}>
        {activity.registers}
      </text>
      <text className={`port read ${lit(2, length)}`} x={566} y={327}>
        {length ?? 4}
      </text>
      {inUse.map(
        ({ wire, brief, full }) =>
          wire.label && (
            <g key={wire.name} className={`value ${wireClass(wire)}`}>
              <title>{`${wire.title}: ${full}`}</title>
              <Value at={wire.label} text={brief} />
            </g>
          ),
      )}
    </svg>
  );
}
