// Each refusal, word for word: its place, its cause and the way out.
import { expect, test } from 'vitest';
import { level, refusal } from './files.js';

test.each([
  ['Omeg*n(d)', 'm.yaml:3:14: unknown name "Omeg". Did you mean "Omega"? A new parameter goes under "parameters".'],
  [
    'x*n(d)\n  + Omeg',
    'm.yaml:4:5: unknown name "Omeg". Did you mean "Omega"? A new parameter goes under "parameters".',
  ],
  [
    '"x*n(d) + Omeg"',
    'm.yaml:3:24: unknown name "Omeg". Did you mean "Omega"? A new parameter goes under "parameters".',
  ],
  ['1/2x*n(d)', 'm.yaml:3:17: a/b c is ambiguous: write a/(b*c) or (a/b)*c, in "1/2x*n(d)"'],
  ['x^2x*n(d)', 'm.yaml:3:17: a^2b is ambiguous: write a^(2*b) or a^2*b, in "x^2x*n(d)"'],
  ['√2x*n(d)', 'm.yaml:3:14: it is unclear where √ ends: write sqrt(…), in "√2x*n(d)"'],
  ['Omega(1 + x)*n(d)', 'm.yaml:3:14: "Omega" is no function: for a product, write Omega*(…)'],
  ['1,5*n(d)', 'm.yaml:3:15: a decimal comma is not read: write a point, as in 0.5, in "1,5*n(d)"'],
  [
    '1 000*n(d)',
    'm.yaml:3:16: two numbers stand side by side: write one without separators, or put * between them, in "1 000*n(d)"',
  ],
  ['1_000*n(d)', 'm.yaml:3:14: unexpected "1_000": write a number without separators, in "1_000*n(d)"'],
  [
    '1.0d-3*n(d)',
    'm.yaml:3:14: unexpected "1.0d-3": write e for the power of ten, or * before a name d, in "1.0d-3*n(d)"',
  ],
  ['(x*n(d)', 'm.yaml:3:14: a bracket is never closed: add ")", in "(x*n(d)"'],
  ['x*n(d))', 'm.yaml:3:20: this ")" closes no "(", in "x*n(d))"'],
  ['x*n(d) +', 'm.yaml:3:22: the formula ends early, in "x*n(d) +"'],
  ['h.c.', 'm.yaml:3:14: "h.c." stands after a + or a -, and adds the adjoint of what precedes it, in "h.c."'],
  [
    '\\Omega n(d)',
    'm.yaml:3:14: unexpected "\\": this is plain maths, not LaTeX: write Gamma_L or Γ_L, and a/b for a fraction, in "\\Omega n(d)"',
  ],
  [
    'x_{1}*n(d)',
    'm.yaml:3:16: unexpected "{": braces are not read: write x_1 for a subscript, and ( ) to group, in "x_{1}*n(d)"',
  ],
  [
    '"|x|*n(d)"',
    'm.yaml:3:15: unexpected "|": write abs(x) for |x|, and rho(a, b) for <a|rho|b>. Only |a><b| and <x> are read, in "|x|*n(d)"',
  ],
  ['d⁺d', `m.yaml:3:15: unexpected "⁺": write x' or x† for the adjoint, in "d⁺d"`],
  [
    'd.dag()*d',
    `m.yaml:3:15: a dot after a name is not read: write sqrt(x) for np.sqrt(x), and x' for x.dag(), in "d.dag()*d"`,
  ],
  [
    'd^+ d',
    `m.yaml:3:18: an operator's power must be a whole number from 0 to the limit of 100; its adjoint is written x'`,
  ],
  ['x^* n(d)', 'm.yaml:3:16: write conj(x) for the complex conjugate, in "x^* n(d)"'],
  ['H = x*n(d)', 'm.yaml:3:16: unexpected "=": give only the right-hand side, in "H = x*n(d)"'],
  ['x­1', 'm.yaml:3:15: the character U+00AD has no meaning here: type the formula anew, in "x­1"'],
  [
    '?*n(d)',
    'm.yaml:3:14: unexpected "?": a letter may have been lost when the file was saved, so save it as UTF-8, in "?*n(d)"',
  ],
  ['hbar*x*n(d)', 'm.yaml:3:14: unknown name "hbar". Here ħ = k_B = 1, so leave it out.'],
  ['e^x*n(d)', 'm.yaml:3:14: unknown name "e". For the exponential function, write exp(x).'],
  ['sqrt[x]*n(d)', 'm.yaml:3:14: unknown name "sqrt". It is a function: write sqrt(…), with round brackets.'],
  ['log10(x)*n(d)', 'm.yaml:3:14: unknown function "log10": write log(x)/log(10)'],
  ['x*sigma_z', 'm.yaml:3:16: unknown name "sigma_z". For a spin q, write sz(q).'],
  ['ddag*d', `m.yaml:3:14: unknown name "ddag". The adjoint is written d'.`],
  ['sqr(x)*n(d)', 'm.yaml:3:14: unknown function "sqr". Did you mean "sqrt"?'],
  ['exp(1, 5)*n(d)', 'm.yaml:3:14: write exp(x); here it has 2 arguments'],
  ['exp(n(d))', 'm.yaml:3:14: exp(…) cannot take an operator: write it with sums and products of operators'],
  ['1/n(d)', 'm.yaml:3:16: an operator cannot divide'],
  ['n(q)', 'm.yaml:3:16: unknown mode "q". Known: d.'],
  ['sx(d)', 'm.yaml:3:14: sx takes a spin, but "d" is a fermion'],
  ['2 meV*n(d)', 'm.yaml:3:16: unknown name "meV". A unit stands only in the value of a parameter.'],
  ['inf*n(d)', 'm.yaml:3:14: only the "mu" of a fermion bath, or the point of a limit, may be infinite'],
  ['n(d)/0', 'm.yaml:3:14: division by zero, in "n(d)/0"'],
  ['1e400*n(d)', 'm.yaml:3:14: an element of "1e400*n(d)" is past the limit of 1e308'],
  [
    'i*n(d)',
    'm.yaml:3:14: the Hamiltonian is not Hermitian: <d|H|d> = 1i is not real. Add "+ h.c." to the term, or look for a missing i or sign',
  ],
  [
    'x*d',
    'm.yaml:3:14: the Hamiltonian is not Hermitian: <0|H|d> = 2, but <d|H|0> = 0. Add "+ h.c." to the term, or look for a missing i or sign',
  ],
  ['- x*n(d)', 'm.yaml:3:14: YAML misreads this value: put it in double quotes, as in hamiltonian: "- x*n(d)"'],
  [
    '\n  - x*n(d)\n  - x',
    `m.yaml:4:3: "hamiltonian" is one formula, but YAML reads "- " as a list: put a | after the key's colon`,
  ],
  [
    '|\n  x*n(d)\n  Omega*n(d)',
    'm.yaml:5:3: nothing joins this line to the one before: begin it with + or *, in "x*n(d) Omega*n(d)"',
  ],
  [
    'x*n(d)  # level\n  + x',
    'm.yaml:4:1: a formula with comments between its lines needs a | after its key, and the lines indented',
  ],
  ['', 'm.yaml:3:14: "hamiltonian" has no value'],
])('the Hamiltonian %j', (typed, message) => expect(refusal(level({ hamiltonian: typed }))).toBe(message));

test.each([
  ['{ x: 1,5 }', 'm.yaml:1:20: a decimal comma is not read: write a point, as in 0.5'],
  ['\n  x: 1,5', 'm.yaml:2:7: a decimal comma is not read: write a point, as in 0.5, in "1,5"'],
  ['{ x:1 }', 'm.yaml:1:15: write "x:1" with a colon and then a space'],
  [
    '{ x: 1 y: 2 }',
    'm.yaml:1:18: a comma is missing between two entries, or a sign or colon in a value needs double quotes round it',
  ],
  ['{ x: 1', 'm.yaml:1:13: this is never closed: add }, or indent the lines that continue it'],
  [
    '\n  x = 1',
    'm.yaml:2:3: "parameters" must be a mapping, as in "key: value", with a colon and a space after each key',
  ],
  ['\n  x: 1\n  y = 2', 'm.yaml:3:1: write "y: …", with a colon and then a space'],
  ['\n\tx: 1', 'm.yaml:2:1: a tab indents this line: YAML takes only spaces'],
  ['\n  x: 1\n   y: 2', 'm.yaml:3:1: this line is indented deeper than the one before: line the keys up'],
  [
    '\n  x: 1\n y: 2',
    'm.yaml:3:1: this line does not line up with the others of its block: check the spaces before it',
  ],
  ['\n  - x: 1', 'm.yaml:2:3: "parameters" must be a mapping, as in "key: value", not a list'],
  ['{ x: 1, x: 2 }', 'm.yaml:1:21: the key "x" stands twice: keep one'],
  ['{ x: 1, Γ: 2, Gamma: 3 }', 'm.yaml:1:27: the name "Gamma" is given twice: rename one'],
  ['{ x: 1, d: 2 }', 'm.yaml:2:12: the name "d" is given twice: rename one'],
  ['{ x: }', 'm.yaml:1:18: "x" has no value'],
  ['{ x: [1, 2] }', 'm.yaml:1:18: "x" must be a single value, not a list'],
  ['{ x: 1, 2y: 1 }', 'm.yaml:1:21: "2y" cannot be a name: use letters, digits and _, and begin with a letter'],
  ['{ x: 1, i: 2 }', 'm.yaml:1:21: "i" is reserved for the constant: choose another name'],
  ['{ x: y, y: x }', 'm.yaml:1:15: "x" is given in terms of itself: x → y → x'],
  ['{ x: sqrt(-1) }', 'm.yaml:1:18: the parameter "x" must be real, but "sqrt(-1)" is not'],
  ['{ x: 1/0 }', 'm.yaml:1:18: division by zero, in "1/0"'],
  ['{ x: 4 K }', 'm.yaml:1:20: "K" is a unit, but the model states none: add "units: { energy: meV }"'],
  ['{ x: !!python/name 1 }', 'm.yaml:1:32: YAML tags are not read: leave out the word that begins with !'],
  ['{ x: *y }', 'm.yaml:1:18: "*y" refers to no anchor: YAML reads a value that begins with * as an alias'],
])('the parameters %j', (typed, message) => expect(refusal(level({ parameters: typed }))).toBe(message));

test.each([
  ['mu: 0', 'm.yaml:5:6: bath "L" needs the key "T", unless its "mu" is inf or -inf'],
  ['T: 1', 'm.yaml:5:6: bath "L" needs the key "mu"'],
  ['mu: 0, temperature: 1', 'm.yaml:5:43: unknown key "temperature" in bath "L". Did you mean "T"?'],
  ['mu: 0, T: -1', 'm.yaml:5:46: the T of bath "L" must not be negative, but it is -1'],
  ['mu: 0, T: inf', 'm.yaml:5:46: only the "mu" of a fermion bath, or the point of a limit, may be infinite'],
  ['mu: 0, T: 1, rate: -2', 'm.yaml:5:55: the rate of bath "L" must not be negative, but it is -2'],
  ['mu: 0, T: 1, rate: 1 - x', 'm.yaml:5:55: the rate of bath "L" must not be negative, but "1 - x" is -1'],
  ['mu: 0, T: 1, rate: n(d)', 'm.yaml:5:55: n(d) is an operator, but a number must stand here'],
  ['mu: i, T: 1', 'm.yaml:5:40: the mu of bath "L" must be real, but "i" is not'],
  ['mu: inf - inf, T: 1', 'm.yaml:5:40: "inf - inf" has no value at infinity'],
  ['mu: 0, T: 1, spectrum: E', 'm.yaml:5:59: expected the form "g(E) = …", in "E"'],
  ['mu: 0, T: 1, spectrum: g = 1', 'm.yaml:5:59: name the variable, as in "g(E) = …"'],
  [
    'mu: 0, T: 1, spectrum: g(E) = 1 - E',
    'm.yaml:5:66: the spectrum of bath "L" must not be negative, but "g(E) = 1 - E" is -1 (at E = 2)',
  ],
])('the bath %j', (typed, message) => expect(refusal(level({ bath: typed }))).toBe(message));

test.each([
  ['', 'm.yaml:1:1: the file is empty: "perlind example" gives one to start from'],
  ['title: x', 'm.yaml:1:1: the model has no states: give "fermions", "spins", "bosons" or "levels"'],
  ['claims: []', 'm.yaml:1:1: this is a claims file: give it to "perlind verify", or name its model'],
  ['format: 2\nfuture: 1', 'm.yaml:1:9: the file is in format 2: update perlind to read it'],
  ['levels: [g]\n---\nlevels: [e]', 'm.yaml:2:1: a second document begins here: keep one to a file'],
  ['levels: [g]\n// a comment\ntitle: x', 'm.yaml:2:1: a comment begins with # here'],
  [
    'title: A dot: one level',
    'm.yaml:1:8: YAML misreads this value: put it in double quotes, as in title: "A dot: one level"',
  ],
  ['levels: [g]\nhamiltonain: 0', 'm.yaml:2:1: unknown key "hamiltonain" in the file. Did you mean "hamiltonian"?'],
  ['fermions: l, r', 'm.yaml:1:11: a list stands in brackets, with commas: [l, r]'],
  ['bosons: [c]', 'm.yaml:1:9: give each boson its number of Fock states, as in "bosons: { c: 6 }"'],
  ['bosons: { c: 2.5 }', 'm.yaml:1:14: "c" must be a whole number, 1 or more, but is "2.5"'],
  ['levels: [g, g]', 'm.yaml:1:13: the name "g" is given twice: rename one'],
  ['levels: [g, e]\nhamiltonian: e', 'm.yaml:2:14: unknown name "e". It is a level: its projector is ketbra(e, e).'],
  ['levels: [g, e]\nhamiltonian: ketbra(g, E)', 'm.yaml:2:24: unknown level "E". Did you mean "e"?'],
  ['spins: [q]\nmax_particles: 1', 'm.yaml:2:16: "max_particles" counts fermions, and there are none'],
  ['spins: [q]\nunits: { energy: mev }', 'm.yaml:2:18: unknown unit "mev". Did you mean "meV"?'],
  [
    'spins: [q]\nsymbols: { q: "\\sigma" }',
    'm.yaml:2:16: YAML takes a backslash in double quotes as an escape: use single quotes, or double it',
  ],
  [
    "spins: [q]\nsymbols: { q: '\\input{x}' }",
    'm.yaml:2:15: "\\input" is not allowed in a symbol. Known: \\alpha, \\beta, \\gamma, \\delta, \\epsilon, \\zeta, \\eta, \\theta, \\iota, \\kappa, \\lambda, \\mu, \\nu, \\xi, \\pi, \\rho, \\sigma, \\tau, \\upsilon, \\phi, \\chi, \\psi, \\omega, \\Gamma, …',
  ],
  [
    'spins: [q]\nsymbols: { q: "\\nu" }',
    'm.yaml:2:16: YAML takes a backslash in double quotes as an escape: use single quotes, or double it',
  ],
  ['spins: [q]\ndefine: [f(x) = x]', 'm.yaml:2:10: a definition takes no argument: write "f = …"'],
  [
    'spins: [q]\ninitial: n(q) + p',
    'm.yaml:2:17: unknown name "p". Known: q. A new parameter goes under "parameters".',
  ],
  [
    'spins: [q]\ndrive: H(t) = A*sx(q)',
    'm.yaml:2:15: unknown name "A". Known: q, t. A new parameter goes under "parameters".',
  ],
  [
    'spins: [q]\nbaths:\n  B:\n  kind: boson',
    'm.yaml:3:5: bath "B" needs the key "kind", on a line that is indented under it',
  ],
  ['spins: [q]\nbaths: { B: { kind: bosons } }', 'm.yaml:2:21: "kind" cannot be "bosons". Did you mean "boson"?'],
  [
    'spins: [q]\nbaths: { B: { kind: jumps, jumps: [q] } }',
    'm.yaml:2:36: write a jump as in "{ operator: ketbra(g, e), rate: 1 }"',
  ],
  ['spins: [q]\nbaths: { B: { kind: jumps, jumps: [] } }', 'm.yaml:2:35: "jumps" is empty'],
  [
    'spins: [q]\nbaths: { B: { kind: boson, operator: sz(q), T: 1 } }',
    'm.yaml:2:13: bath "B" joins states of equal energy, but its weight has no finite limit at E = 0. Give a spectrum that starts like E, such as "spectrum: nu(E) = E", or use "kind: jumps"',
  ],
  [
    'fermions: [d]\nbaths: { L: { kind: fermion, operator: n(d), mu: inf } }',
    'm.yaml:2:40: the operator of a fermion bath must remove a particle, but "n(d)" moves none: use "kind: boson" or "kind: jumps"',
  ],
  [
    "fermions: [d]\nbaths: { L: { kind: fermion, operator: d', mu: inf } }",
    `m.yaml:2:40: the operator of a fermion bath must remove a particle, but "d'" adds one: give its adjoint`,
  ],
  [
    'levels: [g, e]\nhamiltonian: ketbra(e, e)',
    'the stationary state is not unique: the stationary states form a space of dimension 2, so the long-time limit depends on the initial state. Add a bath or a term that joins the separate parts, or give "initial" and use "evolve"',
  ],
])('the file %j', (typed, message) => expect(refusal(typed)).toBe(message));

test.each([
  ['I(l)', 'quantity "I(l)": unknown bath "l". Did you mean "L"?'],
  ['n(d)', 'quantity "n(d)": n(d) is an operator: ask for avg(n(d))'],
  ['rho(psi2, psi0)', 'quantity "rho(psi2, psi0)": unknown state "psi2": the eigenstates are psi0 to psi1.'],
  ['rho(psi0)', 'quantity "rho(psi0)": write rho(a, b); here it has 1 argument'],
  ['avg(n(d))/I(L)', 'avg(n(d))/I(L) has no value: division by zero'],
  ['diff(I(L), y)', 'quantity "diff(I(L), y)": unknown parameter "y". Known: x, Omega.'],
  ['omega', 'quantity "omega": unknown name "omega". Did you mean "Omega"?'],
])('the quantity %j', (typed, message) => expect(refusal(level(), [typed])).toBe(message));

test.each([
  [{ omega: 1 }, '--set omega: there is no parameter "omega". Did you mean "Omega"?'],
  [{ x: 'y' }, '--set x: the new symbol "y" has no value. Give it one with --set y=…'],
  [{ x: '2*x' }, '--set x: "x" is given in terms of itself: x → x'],
  [{ x: 'sin y' }, '--set x: unknown name "sin". It is a function: write sin(…), with round brackets.'],
  [{ x: '1,5' }, '--set x: a decimal comma is not read: write a point, as in 0.5, in "1,5"'],
  [{ pi: 3 }, '--set pi: "pi" is reserved for the constant: choose another name'],
  [{ '2x': 1 }, '--set 2x: write --set name=value, with the name of a parameter'],
])('the setting %j', (typed, message) => expect(refusal(level(), [], { set: typed })).toBe(message));
