import { cached, range } from '../base/collections.js';
import { InputError } from '../base/errors.js';

/** Operators are built state by state, and the solvers end far below this. */
export const STATE_LIMIT = 16_384;
/** Each state lists the occupation of every mode. Only `max_particles` lets a space have more than 14. */
const MODE_LIMIT = 300;

export interface Mode {
  readonly name: string;
  readonly kind: 'fermion' | 'spin' | 'boson';
  /** Occupations run from 0 to `states` − 1. A spin's 0 is down. */
  readonly states: number;
}

export interface Level {
  readonly name: string;
  readonly particles?: number;
}

export interface BasisState {
  readonly occupations: readonly number[];
  readonly level: number;
}

/** A matrix element sign·√square, the only kind that the elementary operators have. */
export interface Amplitude {
  readonly row: number;
  readonly column: number;
  readonly sign: 1 | -1;
  readonly square: number;
}

/**
 * The product basis. The first mode's occupation varies fastest and the level slowest.
 * Fermions are created in the order of the list: |l r⟩ = l†·r†|0⟩.
 */
export class Space {
  readonly states: readonly BasisState[];
  /** Of each state: its fermions and its level's particles or, in a space that has neither, its bosons. */
  readonly particles: readonly number[];
  /** Whether the particles are fermions or stated with the levels. Their numbers never superpose. */
  readonly hasMatter: boolean;
  private readonly levelIndices: ReadonlyMap<string, number>;
  private readonly widened = new Map<number, Space>();
  private readonly indexOf: ReadonlyMap<string, number>;

  constructor(
    readonly modes: readonly Mode[],
    readonly levels: readonly Level[],
    readonly maxFermions = Infinity,
  ) {
    const count = (occupations: readonly number[], kind: Mode['kind']): number =>
      occupations.reduce((sum, occupation, k) => sum + (modes[k].kind === kind ? occupation : 0), 0);
    if (modes.length > MODE_LIMIT) throw new InputError(`the space is past the limit of ${MODE_LIMIT} modes`);
    if (countStates(modes, levels, maxFermions) > STATE_LIMIT) {
      const advice = 'use fewer modes or Fock states, or "max_particles"';
      throw new InputError(`the space is past the limit of ${STATE_LIMIT} states: ${advice}`);
    }
    this.levelIndices = new Map(levels.map(({ name }, index) => [name, index]));
    const fillings = fillingsOf(modes, maxFermions);
    this.states = range(Math.max(1, levels.length)).flatMap((level) =>
      fillings.map((occupations) => ({ occupations, level })),
    );
    this.indexOf = new Map(this.states.map((state, index) => [keyOf(state), index]));
    this.hasMatter =
      modes.some((mode) => mode.kind === 'fermion') || levels.some((level) => level.particles !== undefined);
    this.particles = this.states.map(({ occupations, level }) =>
      this.hasMatter ? count(occupations, 'fermion') + (levels[level]?.particles ?? 0) : count(occupations, 'boson'),
    );
  }

  get size(): number {
    return this.states.length;
  }

  withMaxFermions(maxFermions: number): Space {
    if (countStates(this.modes, this.levels, maxFermions) > STATE_LIMIT) {
      const cause = `a product here passes through more states above "max_particles" than the limit of ${STATE_LIMIT}`;
      throw new InputError(`${cause}: put its creation operators first`);
    }
    return cached(this.widened, maxFermions, () => new Space(this.modes, this.levels, maxFermions));
  }

  find(state: BasisState): number | undefined {
    return this.indexOf.get(keyOf(state));
  }

  modeIndex(name: string): number {
    return this.modes.findIndex((mode) => mode.name === name);
  }

  levelIndex(name: string): number {
    return this.levelIndices.get(name) ?? -1;
  }

  lowering(mode: number): Amplitude[] {
    return this.states.flatMap(({ occupations, level }, column) => {
      if (occupations[mode] === 0) return [];
      const row = this.find({ level, occupations: occupations.with(mode, occupations[mode] - 1) }) as number;
      // The Jordan-Wigner string: a fermion anticommutes past each occupied fermion before it.
      const passed = occupations.filter((n, k) => n && k < mode && this.modes[k].kind === 'fermion').length;
      const sign = this.modes[mode].kind === 'fermion' && passed % 2 ? -1 : 1;
      return [{ row, column, sign, square: occupations[mode] }];
    });
  }

  /** |to⟩⟨from| on the levels, times 1 on the modes. */
  transition(to: number, from: number): Amplitude[] {
    const fillings = this.size / this.levels.length;
    return range(fillings).map((k) => ({ row: to * fillings + k, column: from * fillings + k, sign: 1, square: 1 }));
  }

  /** What a state's ket holds: its level, its occupied fermions, then each spin and boson. */
  describe(index: number): { readonly name: string; readonly occupation?: number | 'up' | 'down' }[] {
    const { occupations, level } = this.states[index];
    const modes = this.modes.flatMap(({ name, kind }, k) => {
      if (kind === 'fermion') return occupations[k] ? [{ name }] : [];
      return [{ name, occupation: kind === 'boson' ? occupations[k] : occupations[k] ? 'up' : 'down' } as const];
    });
    return this.levels.length ? [{ name: this.levels[level].name }, ...modes] : modes;
  }

  /** The ket in plain text, for messages and terminals. */
  ket(index: number): string {
    const parts = this.describe(index).map(({ name, occupation }) =>
      occupation === undefined ? name : `${name}=${occupation}`,
    );
    return `|${parts.join(' ') || '0'}>`;
  }
}

/** The occupations of the modes, with the first varying fastest. */
function fillingsOf(modes: readonly Mode[], maxFermions: number): number[][] {
  const fillings: number[][] = [];
  const filling = modes.map(() => 0);
  const fill = (mode: number, room: number): void => {
    if (mode < 0) return void fillings.push([...filling]);
    const isFermion = modes[mode].kind === 'fermion';
    for (filling[mode] = 0; filling[mode] < (isFermion && room === 0 ? 1 : modes[mode].states); filling[mode]++)
      fill(mode - 1, isFermion ? room - filling[mode] : room);
  };
  fill(modes.length - 1, maxFermions);
  return fillings;
}

function countStates(modes: readonly Mode[], levels: readonly Level[], maxFermions: number): number {
  const fermions = modes.filter(({ kind }) => kind === 'fermion').length;
  let [fillings, binomial] = [0, 1];
  for (let n = 0; n <= Math.min(fermions, maxFermions); n++) {
    fillings += binomial;
    binomial = (binomial * (fermions - n)) / (n + 1);
  }
  return modes.reduce(
    (size, { kind, states }) => (kind === 'fermion' ? size : size * states),
    fillings * Math.max(1, levels.length),
  );
}

function keyOf({ occupations, level }: BasisState): string {
  return `${level}:${occupations.join()}`;
}
