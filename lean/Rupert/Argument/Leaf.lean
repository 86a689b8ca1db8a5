import Rupert.Argument.Expansion
/-!
# The rule for leaves

A leaf multiplies some atoms by polynomials with positive coefficients, adds them up, and takes away some
squares. Where all atoms are negative, the result is negative. So if it has no negative coefficient, no such
pose has all its coordinates positive. One on the region's rim could be moved inwards, so there is none.
-/
namespace Rupert

inductive Weight
  /-- The number `n / 2⁵²`. -/
  | units (n : Nat)
  | exact (a : Algebraic)

/-- An atom, by its number, times a polynomial. -/
structure Term where
  atom : Nat
  multiplier : List (Monomial × Weight)

/-- `weight · monomial · base²`. -/
structure Square where
  weight : Weight
  monomial : Monomial
  base : List (Monomial × Weight)

structure Leaf where
  terms : List Term
  squares : List Square

variable [Roots] {α : Type} [Arithmetic α]

def Weight.number : Weight → Number
  | units n => .ofUnits n
  | exact a => .ofAlgebraic a

/-- What is known at the passage that the proof supposes. -/
structure Problem where
  atoms : Array Atom
  shift : ShiftBound

structure Region where
  views : Matrix Number
  turns : Tetrahedron Number

@[inline] def readWeights (p : List (Monomial × Weight)) : List (Monomial × α) :=
  p.map fun term => (term.1, ofNumber term.2.number)

/-- Adds `c · m · form` to a sum in which each monomial comes once. The sum is changed in place, which saves
many allocations. -/
@[specialize] def addScaled (m : Monomial) (c : α) (form : Form α) : List (Monomial × Form α) → List (Monomial × Form α)
  | [] => [(m, form.scale c)]
  | (n, own) :: rest => if n = m then (n, own + form.scale c) :: rest else (n, own) :: addScaled m c form rest

@[specialize] def addProduct (sum : List (Monomial × Form α)) (multiplier : List (Monomial × α))
    (forms : List (Monomial × Form α)) : List (Monomial × Form α) :=
  multiplier.foldl (init := sum) fun sum left =>
    forms.foldl (init := sum) fun sum right => addScaled (left.1 * right.1) left.2 right.2 sum

/-- Adds terms to a sum, unless one names no atom or has a weight that is not positive. -/
@[specialize] def addTerms (atoms : Array Atom) (views : Matrix α) (sum : List (Monomial × Form α)) :
    List Term → Option (List (Monomial × Form α))
  | [] => some sum
  | term :: rest => do
    let multiplier : List (Monomial × α) := readWeights term.multiplier
    let atom ← atoms[term.atom]?
    if !multiplier.isEmpty && multiplier.all (isPositive ·.2) then
      addTerms atoms views (addProduct sum multiplier (atom.expand views)) rest
    else none

/-- Minus the square, multiplied out. -/
@[specialize] def Square.negated (square : Square) : List (Monomial × α) :=
  let base : List (Monomial × α) := readWeights square.base
  product (· * ·) (product (· * ·) [(square.monomial, (0 - ofNumber square.weight.number : α))] base) base

/-- The rule, in one arithmetic. -/
@[specialize] def Leaf.test (α : Type) [Arithmetic α] (problem : Problem) (region : Region) (leaf : Leaf) : Bool :=
  !leaf.terms.isEmpty && leaf.squares.all (isNonnegative ·.weight.number) &&
  (addTerms problem.atoms (region.views.map ofNumber : Matrix α) [] leaf.terms).any fun forms =>
    let pairs := (region.turns.map ofNumber).pairs (ofNumber problem.shift.growing)
    let steady := ofNumber problem.shift.steady
    -- In most leaves the forms have no monomial in common, and there is nothing to collect.
    (leaf.squares.isEmpty && forms.all (Form.testCoefficients steady pairs)) ||
      (collect (forms.flatMap (Form.expand steady pairs) ++ leaf.squares.flatMap Square.negated)).all
        (isNonnegative ·.2)

def Leaf.check (problem : Problem) (region : Region) (leaf : Leaf) : Bool :=
  leaf.test Ball problem region || leaf.test Number problem region

variable [Model] {problem : Problem} {region : Region} {leaf : Leaf} {c : Coordinates K} {t : Vec K}

structure Problem.Admits (problem : Problem) (u : Vec K) (q : Quaternion K) (t : Vec K) : Prop where
  atoms : ∀ atom ∈ problem.atoms, atom.IsNegative u q t
  shift : problem.shift.Holds q t

theorem Problem.Admits.congr {u v p q} (h : problem.Admits u p t) (view : u = v) (turn : p = q) :
    problem.Admits v q t := view ▸ turn ▸ h

def Region.Admits (region : Region) (problem : Problem) (c : Coordinates K) (t : Vec K) : Prop :=
  problem.Admits (region.views.value.transpose.apply c.a) (region.turns.value.at c.b) t

def Region.IsClear (region : Region) (problem : Problem) : Prop :=
  ∀ (c : Coordinates K) t, c.a.IsNonnegative → c.b.IsNonnegative → ¬ region.Admits problem c t

theorem total_addProduct (q : Quaternion K) (sum forms : List (Monomial × Form α)) (multiplier : List (Monomial × α)) :
    let worth (f : Form α) := f.value.at q t
    total c worth (addProduct sum multiplier forms) =
      total c worth sum + total c Rupert.value multiplier * total c worth forms := by
  intro worth
  have one (m x form) (sum : List (Monomial × Form α)) :
      total c worth (addScaled m x form sum) = total c worth sum + m.at c * ⟦x⟧ * worth form := by
    fun_induction addScaled m x form sum <;> simp only [total, *] <;>
      simp only [worth, Form.at_add, Form.at_scale] <;> grobner
  have row (m x) (sum : List (Monomial × Form α)) :
      total c worth (forms.foldl (fun sum right => addScaled (m * right.1) x right.2 sum) sum) =
        total c worth sum + m.at c * ⟦x⟧ * total c worth forms := by
    induction forms generalizing sum <;> simp only [List.foldl, total, Monomial.at_mul, *] <;> grobner
  unfold addProduct
  induction multiplier generalizing sum <;> simp only [List.foldl, total, *] <;> grobner

theorem addTerms_lowers {views : Matrix α} {q : Quaternion K} {terms sum result} (positive : c.ArePositive)
    (negative : ∀ atom ∈ problem.atoms, atom.IsNegative (views.value.transpose.apply c.a) q t)
    (found : addTerms problem.atoms views sum terms = some result) :
    terms = [] ∧ result = sum ∨
      total c (fun f : Form α => f.value.at q t) result < total c (fun f : Form α => f.value.at q t) sum := by
  induction terms generalizing sum with
  | nil => exact .inl ⟨rfl, (Option.some.inj found).symm⟩
  | cons term rest ih =>
    simp only [addTerms, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.ite_none_right_eq_some,
      Bool.and_eq_true, Bool.not_eq_true', List.isEmpty_eq_false_iff, List.all_eq_true] at found
    obtain ⟨atom, listed, ⟨nonempty, weights⟩, found⟩ := found
    have lowers := mul_lt_mul (total_pos positive nonempty fun term member => pos_of_test (weights term member))
      (Atom.expand_negative positive.nonneg.1 (negative atom (Array.mem_of_getElem? listed)))
    exact .inr (Std.lt_of_le_of_lt ((ih found).elim (fun last => Std.le_of_eq (congrArg _ last.2)) le_of_lt)
      (lt_of_same lowers (by rw [total_addProduct]; grobner)))

theorem Square.negated_nonpos {square : Square} (positive : c.ArePositive)
    (weight : 0 ≤ ⟦square.weight.number⟧) : total c Rupert.value (square.negated : List (_ × α)) ≤ 0 := by
  simp only [negated, total_product Rupert.value Rupert.value (value_mul (α := α)), total, value_sub,
    value_zero, value_ofNumber]
  exact le_of_same (mul_nonneg (mul_nonneg (le_of_lt (square.monomial.at_pos positive)) weight)
    (square_nonneg (total c Rupert.value (readWeights square.base : List (_ × α))))) (by grobner)

theorem Leaf.test_sound (passes : leaf.test α problem region) (positive : c.ArePositive) :
    ¬ region.Admits problem c t := fun ⟨atoms, shift⟩ => by
  simp only [test, Form.testCoefficients_eq, ← List.all_flatMap] at passes
  simp only [Bool.and_eq_true, Bool.not_eq_true', List.isEmpty_eq_false_iff, List.all_eq_true,
    Option.any_eq_true, Bool.or_eq_true, List.isEmpty_iff] at passes
  obtain ⟨⟨nonempty, squares⟩, forms, found, coefficients⟩ := passes
  have negative := (addTerms_lowers positive (by simpa using atoms) found).resolve_left (nonempty ·.1)
  have expansion := Form.expand_le (T := (region.turns.map ofNumber : Tetrahedron α)) (t := t)
    (bound := problem.shift) positive (by simpa using shift) forms
  rw [Tetrahedron.value_ofNumber] at expansion
  rw [total] at negative
  have lowered := total_flatMap_nonpos fun square member =>
    Square.negated_nonpos (α := α) positive (nonneg_of_test (squares square member))
  rcases coefficients with ⟨-, coefficients⟩ | coefficients
  · have nonnegative := total_nonneg positive fun x member => nonneg_of_test (coefficients x member)
    exact Std.not_le.2 negative (le_trans nonnegative expansion)
  · have nonnegative := total_nonneg positive fun x member => nonneg_of_test (coefficients x member)
    rw [total_collect value_add, total_append] at nonnegative
    clear coefficients found squares atoms shift
    grind

theorem Problem.Admits.nearby {u q} (h : problem.Admits u q t) (v : Vec K) (p : Quaternion K) :
    ForSmall fun ε : K => problem.Admits (u + ε • v) (q + ε • p) t :=
  ((ForSmall.all fun atom member => (h.atoms atom (Array.mem_toList_iff.1 member)).nearby v p).and
    (h.shift.nearby p)).imp fun _ _ ⟨atoms, shift⟩ => ⟨by simpa using atoms, shift⟩

theorem Leaf.check_sound (passes : leaf.check problem region) : region.IsClear problem := by
  intro c t views turns admits
  obtain ⟨ε, small, moved⟩ :=
    (admits.nearby (region.views.value.transpose.apply ⟨1, 1, 1⟩) (region.turns.value.at ⟨1, 1, 1, 1⟩)).some
  let inside : Coordinates K := ⟨c.a + ⟨ε, ε, ε⟩, c.b + ⟨ε, ε, ε, ε⟩⟩
  have plus {x : K} (h : 0 ≤ x) : 0 < x + ε := Std.lt_of_lt_of_le small (le_of_same h (by grobner))
  have positive : inside.ArePositive := ⟨⟨plus views.1, plus views.2.1, plus views.2.2⟩,
    plus turns.1, plus turns.2.1, plus turns.2.2.1, plus turns.2.2.2⟩
  have admits : region.Admits problem inside t := by
    refine moved.congr ?_ ?_ <;> simp only [inside, Tetrahedron.at] <;> identity
  rcases Bool.or_eq_true_iff.1 passes with passes | passes <;> exact test_sound passes positive admits

end Rupert
