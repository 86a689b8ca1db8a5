import Rupert.Argument.Interior
/-!
# Symmetries

The argument twice takes the best of all images under the symmetries. There is a best one, because a
matrix is fixed by what it does to three independent vertices. So the checker need not know a group.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {V : List (Vec K)} {g h : Matrix K} {u : Vec K} {μ : K}

structure IsSymmetry (V : List (Vec K)) (g : Matrix K) : Prop where
  orthogonal : g.IsOrthogonal
  forth : ∀ p ∈ V, g.apply p ∈ V
  back : ∀ p ∈ V, g.transpose.apply p ∈ V

def IsCentral (V : List (Vec K)) : Prop := ∀ p ∈ V, (-1 : K) • p ∈ V

theorem IsSymmetry.one : IsSymmetry V 1 :=
  ⟨.one, fun p member => (Matrix.one_apply p).symm ▸ member,
    fun p member => show (1 : Matrix K).apply p ∈ V from (Matrix.one_apply p).symm ▸ member⟩

theorem IsSymmetry.mul (hg : IsSymmetry V g) (hh : IsSymmetry V h) : IsSymmetry V (g * h) where
  orthogonal := hg.orthogonal.mul hh.orthogonal
  forth p member := Matrix.mul_apply g h p ▸ hg.forth _ (hh.forth p member)
  back p member := by
    rw [Matrix.transpose_mul, Matrix.mul_apply]
    exact hh.back _ (hg.back p member)

/-- Finitely many matrices take all vertices into a given list. -/
theorem Spans.finite (spans : Spans V) (images : List (Vec K)) :
    ∃ list : List (Matrix K), ∀ M : Matrix K, (∀ p ∈ V, M.apply p ∈ images) → M ∈ list := by
  obtain ⟨a, ha, b, hb, c, hc, independent⟩ := spans
  have inverse := Lean.Grind.Field.mul_inv_cancel independent
  generalize (Matrix.det ⟨a, b, c⟩)⁻¹ = share at inverse
  refine ⟨images.flatMap fun x => images.flatMap fun y => images.map fun z =>
    share • (x.outer (b.cross c) + y.outer (c.cross a) + z.outer (a.cross b)), fun M into => ?_⟩
  simp only [List.mem_flatMap, List.mem_map]
  refine ⟨_, into a ha, _, into b hb, _, into c hc, ?_⟩
  clear independent
  coordinates at inverse
  identity

/-- A property of views that the symmetries keep, and that opposite views share. -/
structure IsInvariant (V : List (Vec K)) (P : Vec K → Prop) : Prop where
  image : ∀ {g u}, IsSymmetry V g → P u → P (g.apply u)
  opposite : ∀ {u}, P u → P ((-1 : K) • u)

/-- Fact 2. -/
theorem passage_invariant : IsInvariant V (Passage V μ) where
  opposite := Passage.opposite
  image {g u} symmetry := by
    rintro ⟨view, X, t, orthogonal, inside⟩
    refine ⟨symmetry.orthogonal u u ▸ view, g * X, g.apply t, symmetry.orthogonal.mul orthogonal,
      fun p member => ?_⟩
    refine ((inside p member).map (c := 1) (m := 0) (by grind) symmetry.orthogonal fun p member => ?_).congr
      (by identity)
    exact (by identity : g.apply p = (1 : K) • g.apply p + 0) ▸ symmetry.forth p member

/-- Clipping loses nothing: among the images of a view, one is nearest to the point `z`. -/
theorem IsInvariant.exists_nearest {P : Vec K → Prop} (invariant : IsInvariant V P) (spans : Spans V)
    (z : Vec K) (start : P u) :
    ∃ u, P u ∧ ∀ g, IsSymmetry V g → Within (z.dot (g.apply u)) (z.dot u) := by
  obtain ⟨list, complete⟩ := spans.finite V
  obtain ⟨g, _, symmetry, best⟩ := exists_largest (fun g => z.dot (g.apply u) * z.dot (g.apply u))
    (IsSymmetry V) list ⟨1, complete _ IsSymmetry.one.forth, .one⟩
  obtain ⟨σ, sign, unit, outward⟩ := exists_sign (z.dot (g.apply u))
  refine ⟨σ • g.apply u, ?_, fun h other => ?_⟩
  · simp only [signs, List.mem_cons, List.not_mem_nil, or_false] at sign
    rcases sign with rfl | rfl
    · exact (by identity : g.apply u = (1 : K) • g.apply u) ▸ invariant.image symmetry start
    · exact invariant.opposite (invariant.image symmetry start)
  · have order := best _ (complete _ (other.mul symmetry).forth) (other.mul symmetry)
    rw [Matrix.mul_apply] at order
    clear best complete
    generalize g.apply u = v at *
    rw [show z.dot (h.apply (σ • v)) = σ * z.dot (h.apply v) by identity,
      show z.dot (σ • v) = σ * z.dot v by identity]
    exact .of_square outward (le_of_same order (by grobner))

end Rupert
