import Rupert.Argument.Symmetry
/-!
# The passage that a patch supposes

A passage has many **orientations** with the same shadow: `X g` and `S_u X g` for each symmetry `g`. They
share one view and one shift, which is taken across the view, and is zero if the solid is centrally
symmetric. These are facts 1, 2 and 5. The file ends with the two bounds on the length of the shift.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {V : List (Vec K)} {s r : K} {u t : Vec K} {X R : Matrix K}

structure Scene (V : List (Vec K)) (shrink : K) (u t : Vec K) (Orientation : Matrix K → Prop) : Prop where
  view : 0 < u.dot u
  across : t.dot u = 0
  central : IsCentral V → t = 0
  some : ∃ X, Orientation X
  finite : ∃ list : List (Matrix K), ∀ X, Orientation X → X ∈ list
  orthogonal : ∀ {X}, Orientation X → X.IsOrthogonal
  fits : ∀ {X}, Orientation X → ∀ p ∈ V, Fits V shrink u (X.apply p + t)
  turn : ∀ {X g}, Orientation X → IsSymmetry V g → Orientation (X * g)
  mirror : ∀ {X}, Orientation X → Orientation (mirror u * X)

/-- Fact 5. Against the direction of the shift, it is the opposite vertex that has to fit. -/
theorem fits_unshifted (central : IsCentral V) (fits : ∀ p ∈ V, Fits V s u (X.apply p + t)) :
    ∀ p ∈ V, Fits V s u (X.apply p + 0) := fun p member n nonzero across => by
  rcases Std.le_total (a := 0) (b := n.dot t) with sign | sign
  · obtain ⟨h, vertex, less⟩ := fits p member n nonzero across
    exact ⟨h, vertex, Std.lt_of_le_of_lt (le_of_same sign (by identity)) less⟩
  · obtain ⟨h, vertex, less⟩ := fits _ (central p member) ((-1 : K) • n) (lt_of_same nonzero (by identity))
      (by coordinates at across; identity)
    exact ⟨_, central h vertex, Std.lt_of_le_of_lt (b := n.dot (X.apply p - t))
      (le_of_same sign (by identity)) (lt_of_same less (by identity))⟩

theorem exists_scene (spans : Spans V) (view : 0 < u.dot u) (orthogonal : X.IsOrthogonal)
    (fits : ∀ p ∈ V, Fits V s u (X.apply p + t)) : ∃ t Orientation, Scene V s u t Orientation := by
  obtain ⟨t, across, central, fits⟩ :
      ∃ t : Vec K, t.dot u = 0 ∧ (IsCentral V → t = 0) ∧ ∀ p ∈ V, Fits V s u (X.apply p + t) := by
    by_cases central : IsCentral V
    · exact ⟨0, by identity, fun _ => rfl, fits_unshifted central fits⟩
    · have inverse := mul_inv view
      generalize (u.dot u)⁻¹ = share at inverse
      coordinates at inverse
      exact ⟨t - (share * t.dot u) • u, by identity, (absurd · central),
        fun p member => (fits p member).slide (-(share * t.dot u)) (by identity)⟩
  let images := V.map X.apply ++ V.map fun p => (mirror u).apply (X.apply p)
  obtain ⟨list, complete⟩ := spans.finite images
  refine ⟨t, fun Y => Y.IsOrthogonal ∧ ∀ p ∈ V, Y.apply p ∈ images, view, across, central,
    ⟨X, orthogonal, fun p member => List.mem_append_left _ (List.mem_map_of_mem member)⟩,
    ⟨list, fun Y h => complete Y h.2⟩, (·.1), fun h p member => ?_,
    fun h g => ⟨h.1.mul g.orthogonal, fun p member => Matrix.mul_apply _ _ p ▸ h.2 _ (g.forth p member)⟩,
    fun h => ⟨(mirror_isOrthogonal view).mul h.1, fun p member => ?_⟩⟩
  all_goals
    have image := h.2 p member
    simp only [images, List.mem_append, List.mem_map, Matrix.mul_apply] at image ⊢
    rcases image with ⟨v, vertex, same⟩ | ⟨v, vertex, same⟩ <;> rw [← same]
  · exact fits v vertex
  · exact (fits v vertex).slide (-(2 * (u.dot u)⁻¹ * u.dot (X.apply v))) (by
      rw [mirror_apply]
      generalize (u.dot u)⁻¹ = share
      identity)
  · exact .inr ⟨v, vertex, rfl⟩
  · exact .inl ⟨v, vertex, (mirror_mirror view _).symm⟩

namespace Scene
variable {Orientation : Matrix K → Prop}

/-- The plug's centre is in the hole's shadow. -/
theorem shift_steady (scene : Scene V s u t Orientation) (centre : Hull V 0)
    (bounded : ∀ p ∈ V, p.dot p ≤ r * r) : t.dot t ≤ s * r * (s * r) := by
  rcases t.zero_or_pos with rfl | nonzero
  · exact le_of_same (square_nonneg (s * r)) (by identity)
  obtain ⟨X, orientation⟩ := scene.some
  obtain ⟨p, member, outward⟩ := centre.le (X.transpose.apply t)
  obtain ⟨h, vertex, less⟩ := scene.fits orientation p member t nonzero scene.across
  have reach : t.dot t < t.dot (s • h) :=
    Std.lt_of_le_of_lt (b := t.dot (X.apply p + t)) (le_of_same outward (by identity))
      (lt_of_same less (by identity))
  exact le_trans (le_of_lt (Vec.square_lt reach))
    (le_of_same (mul_le_mul (square_nonneg s) (bounded h vertex)) (by identity))

/-- If the hole is no larger than the plug, then the plug cannot shift further than a vertex has turned. -/
theorem shift_growing (scene : Scene V s u t Orientation) (centre : Hull V 0)
    (bounded : ∀ p ∈ V, p.dot p ≤ r * r) (positive : 0 ≤ s) (small : s ≤ 1) (orientation : Orientation R)
    {q : Quaternion K} (of : q.Of R) (nonzero : 0 < t.dot t) :
    q.dot q * t.dot t < (r + r) * (r + r) * q.imaginary.dot q.imaginary := by
  obtain ⟨some, listed, outward⟩ := centre.le t
  obtain ⟨p, member, -, furthest⟩ := exists_largest t.dot (fun _ => True) V ⟨some, listed, trivial⟩
  obtain ⟨h, vertex, less⟩ := scene.fits orientation p member t nonzero scene.across
  have within : s * t.dot h ≤ t.dot p := le_trans (mul_le_mul positive (furthest h vertex trivial))
    (le_of_same (mul_le_mul (c := t.dot p)
      (le_trans (le_of_same outward (by identity)) (furthest some listed trivial)) small) (by grobner))
  have moved : t.dot t < (p - R.apply p).dot (p - R.apply p) :=
    Vec.square_lt (lt_of_same (Std.lt_of_lt_of_le less within) (by identity))
  have turned : q.dot q * (q.dot q * (p - R.apply p).dot (p - R.apply p)) =
      q.dot q * (4 * (q.imaginary.dot q.imaginary * p.dot p - q.imaginary.dot p * q.imaginary.dot p)) :=
    calc _ = (q.dot q • p - (q.dot q • R).apply p).dot (q.dot q • p - (q.dot q • R).apply p) := by
          generalize q.dot q = length
          identity
      _ = _ := by rw [← of.rotation]; identity
  replace turned := le_of_mul_le of.nonzero (Std.le_of_eq turned)
  replace moved := mul_lt_mul of.nonzero moved
  have radius := mul_le_mul q.imaginary.square_nonneg (bounded p member)
  have axial := square_nonneg (q.imaginary.dot p)
  clear within less furthest outward bounded
  grind

end Scene
end Rupert
