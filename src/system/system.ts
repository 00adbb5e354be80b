import type { Matrices, Sectors } from '../algebra/matrices.js';
import type { Scalars } from '../algebra/scalars.js';
import { sparseEntries, type Sparse } from '../algebra/sparse.js';
import { cached, groupBy, lazy } from '../base/collections.js';
import { at, InputError } from '../base/errors.js';
import { reservoirOf, type Reservoir } from '../kinetics/channels.js';
import { joinDissipators, type Dissipator, type Generator } from '../kinetics/generator.js';
import { refuseGenerator, type Method } from '../kinetics/methods.js';
import { lindblad, type Channel } from '../kinetics/perlind.js';
import type { Scope } from '../model/evaluate.js';
import type { Memo } from '../model/memo.js';
import type { ModelDescription } from '../model/model.js';
import { nonHermitianElement, operatorMatrix } from '../model/operators.js';
import { inFormula, parameterScope, type Setting } from '../model/setting.js';
import { findSectors } from '../spectrum/sectors.js';
import { findSpectrum, type Spectrum } from '../spectrum/spectrum.js';
import { countUnknowns } from '../stationary/floating.js';
import { NotUniqueError, type Stationary } from '../stationary/solver.js';
import { placeOfNode, type Formula } from '../syntax/parse.js';
import type { Arithmetic } from './arithmetic.js';
import { eigenbasis, productBasis, type Basis, type Eigenbasis } from './basis.js';
import { checkBandwidth, checkDegenerateLevels, checkEmission } from './caveats.js';
import { warnIfCutOff } from './cut-off.js';
import { warnIfNegative } from './positivity.js';
import { scatteringOf, type Scattering } from './scattering.js';

/** Up to this many unknowns, a degenerate stationary space is counted again with the coherences between sectors. */
const RECOUNT_LIMIT = 300;
/** The keys under which a sweep keeps these stages. */
const STAGES = { sectors: {}, spectrum: {}, eigenbasis: {} };

/** A model under one kinetics, at one setting, in one arithmetic. Each stage is worked out when first asked for. */
export class System<S, M> {
  readonly scalars: Scalars<S>;
  readonly scope: Scope<S>;
  private readonly shared = new Map<string, unknown>();
  private readonly dissipators = new Map<Reservoir<S>, Dissipator<S, M>>();

  constructor(
    readonly model: ModelDescription,
    readonly method: Method,
    readonly arithmetic: Arithmetic<S, M>,
    readonly setting: Setting<S>,
    /** Keeps the work that the next point of a sweep may share. */
    private readonly memo?: Memo,
  ) {
    this.scalars = arithmetic.scalars;
    this.scope = parameterScope(this.scalars, model.parameters, setting, memo);
  }

  /** In the product basis. */
  readonly hamiltonian: () => Sparse<S> = lazy(() => this.hermitian(this.model.hamiltonian, 'the Hamiltonian'));

  readonly reservoirs: () => readonly Reservoir<S>[] = lazy(() =>
    this.model.baths.map((bath) => reservoirOf(this.model, bath, this.scope, this.setting)),
  );

  readonly sectors: () => Sectors = lazy(() => {
    const { size, hasMatter, particles } = this.model.space;
    const jumps = this.channels().map(({ operator }) => sparseEntries(operator));
    const hamiltonian = sparseEntries(this.hamiltonian());
    const pattern = [hamiltonian, ...jumps].map((links) => links.map(({ row, column }) => row * size + column));
    return this.reuse(STAGES.sectors, [], pattern, () =>
      findSectors(size, hamiltonian, jumps, hasMatter ? particles.map((n) => n % 2) : undefined),
    );
  });

  readonly matrices: () => Matrices<S, M> = lazy(() => this.arithmetic.matrices(this.sectors()));

  readonly spectrum: () => Spectrum<S> = lazy(() =>
    this.reuse(STAGES.spectrum, [this.model.hamiltonian], [], () =>
      findSpectrum(this.scalars, this.arithmetic.diagonalise, this.hamiltonian(), this.model.space.particles),
    ),
  );

  readonly eigenbasis: () => Eigenbasis<S, M> = lazy(() => {
    const [matrices, spectrum] = [this.matrices(), this.spectrum()];
    return this.reuse(STAGES.eigenbasis, [], [this.sectors(), spectrum], () =>
      eigenbasis(this.arithmetic, matrices, spectrum, this.model.space),
    );
  });

  /** The eigenbasis, unless nothing depends on energies. */
  readonly basis: () => Basis<S, M> = lazy(() =>
    this.method.isScattering || (this.method.keepsPlainJumps && this.channels().every(({ weight }) => !weight))
      ? productBasis(this.matrices(), this.model.space, this.hamiltonian())
      : this.eigenbasis(),
  );

  readonly generator: () => Generator<S, M> = lazy(() => {
    if (this.method.keepsOnlyResonances) checkDegenerateLevels(this);
    const parts = this.reservoirs().map((reservoir) => this.dissipator(reservoir));
    return { ...joinDissipators(this.matrices(), parts), hamiltonian: this.basis().hamiltonian };
  });

  /** The sets of states between which the stationary state can have coherences, in the order of their labels. */
  readonly groups: () => number[][] = lazy(() => {
    const sectorOf = new Map(this.sectors().flatMap((states) => states.map((state) => [state, states] as const)));
    return this.groupedBy((state) => sectorOf.get(state));
  });

  readonly stationary: () => Stationary<M> = lazy(() => {
    this.arithmetic.admit?.(this.unknowns());
    const problem = { matrices: this.matrices(), generator: this.generator(), labels: this.basis().labels };
    try {
      const solved = this.arithmetic.stationary({ ...problem, groups: this.groups() }, this.sectors());
      if (this.method.mayTurnNegative) warnIfNegative(this, solved.state);
      warnIfCutOff(this, solved.state);
      return solved;
    } catch (error) {
      if (!(error instanceof NotUniqueError)) throw error;
      const { hasMatter, particles } = this.model.space;
      const isSuperselected =
        hasMatter &&
        this.sectors().every((states) => states.every((state) => particles[state] === particles[states[0]]));
      const groups = this.groupedBy((state) => (isSuperselected ? particles[state] : 0));
      const unknowns = countUnknowns(groups);
      if (unknowns > countUnknowns(this.groups()) && unknowns <= RECOUNT_LIMIT) {
        this.arithmetic.stationary({ ...problem, groups }, this.sectors());
      }
      throw error;
    }
  });

  /** What the method transmission has in place of a generator and its stationary state. */
  readonly scattering: () => Scattering<S> | undefined = lazy(() =>
    this.method.isScattering ? scatteringOf(this) : undefined,
  );

  /** The number of real unknowns in `groups`, which is known before H is diagonalised. */
  unknowns(): number {
    return this.method.populationsOnly ? this.model.space.size : countUnknowns(this.sectors());
  }

  /** The same model and method at another setting, perhaps in another arithmetic. */
  at<T, N>(arithmetic: Arithmetic<T, N>, setting: Setting<T>): System<T, N> {
    return new System(this.model, this.method, arithmetic, setting);
  }

  /** Work that several quantities share, done once for each key. */
  derived<T>(key: string, work: () => T): T {
    return cached(this.shared, key, work) as T;
  }

  dissipator(reservoir: Reservoir<S>): Dissipator<S, M> {
    return cached(this.dissipators, reservoir, () => {
      if (this.method.isScattering) refuseGenerator();
      const basis = this.basis();
      if (this.method.hasPrincipalParts) checkBandwidth(this, reservoir);
      const parts = this.represented(reservoir).map((channel) =>
        basis.kind === 'product'
          ? lindblad(this.matrices(), channel)
          : at(reservoir.bath.place, () => this.method.dissipator(this.eigenbasis().frame, channel)),
      );
      const dissipator = joinDissipators(this.matrices(), parts);
      checkEmission(this, reservoir, dissipator);
      return dissipator;
    });
  }

  /** Whether integrals may have to be summed numerically, which is slow with many digits. */
  usesQuadrature(): boolean {
    const { isScattering, hasPrincipalParts, mixesShifts } = this.method;
    if (isScattering) return this.reservoirs().some(({ lead }) => lead?.spectrum().band);
    if (!hasPrincipalParts) return false;
    return this.channels().some(({ principal }) => principal && (mixesShifts || principal.route() === 'quadrature'));
  }

  /** The channels of a bath in the system's basis. */
  represented({ bath, channels }: Reservoir<S>): Channel<S, M>[] {
    const basis = this.basis();
    const formulas = bath.kind === 'jumps' ? bath.jumps.map(({ operator }) => operator) : bath.operators;
    const operators = this.reuse(bath, formulas, [basis], () =>
      channels.map(({ operator }) => basis.represent(operator)),
    );
    return channels.map((channel, k) => ({ ...channel, operator: operators[k] }));
  }

  /** The matrix of a formula that must be Hermitian. `what` names it in the error. */
  hermitian(formula: Formula, what: string, scope = this.scope): Sparse<S> {
    const { scalars } = this;
    const { space } = this.model;
    const matrix = inFormula(formula, () => operatorMatrix(space, scope, formula));
    const fault = nonHermitianElement(scalars, matrix);
    if (!fault) return matrix;
    const element = (row: number, column: number): string => {
      const value = scalars.approximate(matrix.get(row)?.get(column) ?? scalars.zero);
      const [re, im] = [value.re, value.im].map((part) => Number(part.toPrecision(6)));
      const shown = im === 0 ? `${re}` : re === 0 ? `${im}i` : `${re}${im > 0 ? '+' : ''}${im}i`;
      return `<${space.ket(row).slice(1, -1)}|H${space.ket(column)} = ${shown}`;
    };
    const { row, column } = fault;
    const cause =
      row === column ? `${element(row, row)} is not real` : `${element(row, column)}, but ${element(column, row)}`;
    const advice = 'Add "+ h.c." to the term, or look for a missing i or sign';
    throw new InputError(`${what} is not Hermitian: ${cause}. ${advice}`, placeOfNode(formula));
  }

  private reuse<T>(key: object, formulas: readonly Formula[], inputs: readonly unknown[], work: () => T): T {
    if (!this.memo) return work();
    return this.memo.reuse(
      key,
      formulas.map(({ expression }) => expression),
      inputs,
      work,
    );
  }

  private channels(): Channel<S, Sparse<S>>[] {
    return this.reservoirs().flatMap(({ channels }) => channels);
  }

  private groupedBy(keyOf: (state: number) => unknown): number[][] {
    return [...groupBy(this.basis().order, this.method.populationsOnly ? (state) => state : keyOf).values()];
  }
}
