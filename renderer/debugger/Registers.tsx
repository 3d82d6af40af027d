import { useState, type JSX } from 'react';
import type { View } from '../../main/host/protocol';
import { catalogue, tell } from '../app/store';
import { count, hex } from '../ui/format';

const BASES = {
  Hex: (value: number) => `0x${hex(value)}`,
  Signed: (value: number) => `${value | 0}`,
  Unsigned: (value: number) => `${value}`,
  Binary: (value: number) => `0b${value.toString(2).padStart(32, '0')}`,
};
type Base = keyof typeof BASES;

interface FieldProps {
  name: string;
  alias?: string;
  value: number;
  base: Base;
  /** The machine's revision, so that a highlight lasts for exactly one step. */
  revision: string;
}

function Field({ name, alias, value, base, revision }: FieldProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const [seen, setSeen] = useState({ revision, value, changed: false });
  if (seen.revision !== revision) setSeen({ revision, value, changed: value !== seen.value });
  return (
    <label className={seen.changed ? 'changed' : undefined} title={alias}>
      <span>{name}</span>
      <input
        type="text"
        spellCheck={false}
        readOnly={name === 'zero'}
        value={typed ?? BASES[base](value)}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={() => setTyped(undefined)}
        onKeyDown={({ key }) => {
          if (key === 'Enter' && typed !== undefined) tell('setRegister', { name, value: typed });
          if (key === 'Enter' || key === 'Escape') setTyped(undefined);
        }}
      />
    </label>
  );
}

export function Registers({
  cpu,
  inspection,
}: {
  cpu: NonNullable<View['cpu']>;
  inspection: NonNullable<View['inspection']>;
}): JSX.Element {
  const [base, setBase] = useState<Base>('Hex');
  const { revision, csrs, cycles, instret } = inspection;
  const shared = { base, revision };
  const columns = `register-grid mono${base === 'Binary' ? ' wide' : ''}`;
  return (
    <section className="registers" aria-label="Registers">
      <div className="row">
        <span className="heading spacer">Registers</span>
        <select
          aria-label="Base"
          value={base}
          onChange={(event) => setBase(event.target.value as Base)}
        >
          {Object.keys(BASES).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <div className={columns}>
        <Field name="pc" value={cpu.pc} {...shared} base="Hex" />
      </div>
      <div className={columns}>
        {catalogue().registerNames.map((name, number) => (
          <Field
            key={name}
            name={name}
            alias={`x${number}`}
            value={cpu.registers[number]}
            {...shared}
          />
        ))}
      </div>
      <p className="muted">
        {count(cycles)} clocks
        <br />
        {count(instret)} instructions
      </p>
      {csrs.length > 0 && <span className="heading">Control and status</span>}
      <div className="register-grid mono wide">
        {csrs.map(({ name, value }) => (
          <Field key={name} name={name} value={value} {...shared} />
        ))}
      </div>
    </section>
  );
}
