import Rupert.Argument.Cover
/-!
# Polynomials on a region

A **region** is three views `u_i` and four quaternions `q_k`, and stands for the poses `u = Σ a_i u_i`,
`q = Σ b_k q_k`. A polynomial in `a` and `b` is a list of monomials with their coefficients, in which a
monomial may come several times.
-/
namespace Rupert

/-- The exponents of the seven coordinates. -/
structure Monomial where
  (a₀ a₁ a₂ b₀ b₁ b₂ b₃ : Nat := 0)
  deriving DecidableEq

instance : Mul Monomial := ⟨fun m n =>
  ⟨m.a₀ + n.a₀, m.a₁ + n.a₁, m.a₂ + n.a₂, m.b₀ + n.b₀, m.b₁ + n.b₁, m.b₂ + n.b₂, m.b₃ + n.b₃⟩⟩

/-- Adds a term to the one with its monomial, if there is one. -/
@[specialize] def addTerm {β : Type} [Add β] (m : Monomial) (x : β) : List (Monomial × β) → List (Monomial × β)
  | [] => [(m, x)]
  | term :: rest => if term.1 = m then (m, term.2 + x) :: rest else term :: addTerm m x rest

/-- The same polynomial, with each monomial once. -/
@[specialize] def collect {β : Type} [Add β] (terms : List (Monomial × β)) : List (Monomial × β) :=
  terms.foldl (fun sum term => addTerm term.1 term.2 sum) []

variable {K : Type} [OrderedField K] {β γ : Type}

structure Coordinates (K : Type) where
  a : Vec K
  b : Quaternion K

def Quaternion.IsNonnegative (b : Quaternion K) : Prop := 0 ≤ b.w ∧ b.imaginary.IsNonnegative

def Coordinates.ArePositive (c : Coordinates K) : Prop :=
  (0 < c.a.x ∧ 0 < c.a.y ∧ 0 < c.a.z) ∧ 0 < c.b.w ∧ 0 < c.b.x ∧ 0 < c.b.y ∧ 0 < c.b.z

theorem Coordinates.ArePositive.nonneg {c : Coordinates K} (h : c.ArePositive) :
    c.a.IsNonnegative ∧ c.b.IsNonnegative :=
  ⟨⟨le_of_lt h.1.1, le_of_lt h.1.2.1, le_of_lt h.1.2.2⟩,
    le_of_lt h.2.1, le_of_lt h.2.2.1, le_of_lt h.2.2.2.1, le_of_lt h.2.2.2.2⟩

def Monomial.at (m : Monomial) (c : Coordinates K) : K :=
  c.a.x ^ m.a₀ * c.a.y ^ m.a₁ * c.a.z ^ m.a₂ * c.b.w ^ m.b₀ * c.b.x ^ m.b₁ * c.b.y ^ m.b₂ * c.b.z ^ m.b₃

theorem Monomial.at_mul (m n : Monomial) (c : Coordinates K) : (m * n).at c = m.at c * n.at c := by
  change Monomial.at ⟨_, _, _, _, _, _, _⟩ c = _
  simp only [Monomial.at, Lean.Grind.Semiring.pow_add]
  grobner

theorem Monomial.at_pos {c : Coordinates K} (positive : c.ArePositive) (m : Monomial) : 0 < m.at c := by
  have power {x : K} (h : 0 < x) (n : Nat) : 0 < x ^ n := by
    induction n with
    | zero => rw [Lean.Grind.Semiring.pow_zero]; grind
    | succ n ih => exact Lean.Grind.Semiring.pow_succ x n ▸ mul_pos ih h
  obtain ⟨⟨_, _, _⟩, _, _, _, _⟩ := positive
  unfold Monomial.at
  repeat' with_reducible first | assumption | apply mul_pos | apply power

/-- The value of a polynomial, where `worth` tells that of a coefficient. -/
def total (c : Coordinates K) (worth : β → K) : List (Monomial × β) → K
  | [] => 0
  | term :: rest => term.1.at c * worth term.2 + total c worth rest

variable {c : Coordinates K} {worth : β → K}

theorem total_append (p q : List (Monomial × β)) :
    total c worth (p ++ q) = total c worth p + total c worth q := by
  induction p <;> simp only [List.nil_append, List.cons_append, total, *] <;> grobner

theorem total_collect [Add β] (additive : ∀ x y, worth (x + y) = worth x + worth y)
    (terms : List (Monomial × β)) : total c worth (collect terms) = total c worth terms := by
  have step (m x) (sum : List (Monomial × β)) :
      total c worth (addTerm m x sum) = m.at c * worth x + total c worth sum := by
    fun_induction addTerm m x sum <;> simp only [total, *] <;> grobner
  have steps (sum) : total c worth (terms.foldl (fun sum term => addTerm term.1 term.2 sum) sum) =
      total c worth sum + total c worth terms := by
    induction terms generalizing sum <;> simp only [List.foldl, total, *] <;> grobner
  rw [collect, steps, total]
  grobner

/-- Each term of `p` becomes a polynomial that is `factor` times as much. -/
theorem total_flatMap {other : γ → K} {f : Monomial × β → List (Monomial × γ)} (factor : K)
    (same : ∀ term, total c other (f term) = factor * (term.1.at c * worth term.2))
    (p : List (Monomial × β)) : total c other (p.flatMap f) = factor * total c worth p := by
  induction p with
  | nil => simp only [List.flatMap_nil, total]; grobner
  | cons term rest ih => simp only [List.flatMap_cons, total_append, total, same, ih]; grobner

/-- The product of two polynomials, where `times` multiplies their coefficients. -/
@[inline] def product {δ : Type} (times : β → γ → δ) (p : List (Monomial × β)) (q : List (Monomial × γ)) :
    List (Monomial × δ) :=
  p.flatMap fun left => q.map fun right => (left.1 * right.1, times left.2 right.2)

theorem total_product {δ : Type} {times : β → γ → δ} (first : β → K) (second : γ → K) {worth : δ → K}
    (multiplies : ∀ x y, worth (times x y) = first x * second y) (p q) :
    total c worth (product times p q) = total c second q * total c first p := by
  refine total_flatMap _ (fun left => ?_) p
  induction q with
  | nil => simp only [List.map, total]; grobner
  | cons right rest ih => simp only [List.map, total, Monomial.at_mul, multiplies, ih]; grobner

theorem total_nonneg (positive : c.ArePositive) {p : List (Monomial × β)}
    (coefficients : ∀ term ∈ p, 0 ≤ worth term.2) : 0 ≤ total c worth p := by
  induction p with
  | nil => exact Std.le_refl _
  | cons term rest ih =>
    rw [List.forall_mem_cons] at coefficients
    exact add_nonneg (mul_nonneg (le_of_lt (term.1.at_pos positive)) coefficients.1) (ih coefficients.2)

theorem total_pos (positive : c.ArePositive) {p : List (Monomial × β)} (nonempty : p ≠ [])
    (coefficients : ∀ term ∈ p, 0 < worth term.2) : 0 < total c worth p := by
  obtain ⟨term, rest, rfl⟩ := List.exists_cons_of_ne_nil nonempty
  rw [List.forall_mem_cons] at coefficients
  exact Std.lt_of_lt_of_le (mul_pos (term.1.at_pos positive) coefficients.1)
    (le_of_same (total_nonneg positive fun t member => le_of_lt (coefficients.2 t member))
      (by rw [total]; grobner))

/-- If each item gives a polynomial that is not positive, then neither is their sum. -/
theorem total_flatMap_nonpos {f : γ → List (Monomial × β)} {items : List γ}
    (each : ∀ item ∈ items, total c worth (f item) ≤ 0) : total c worth (items.flatMap f) ≤ 0 := by
  induction items with
  | nil => exact Std.le_refl _
  | cons item rest ih =>
    rw [List.forall_mem_cons] at each
    have first := each.1
    have others := ih each.2
    clear ih each
    rw [List.flatMap_cons, total_append]
    grind

end Rupert
