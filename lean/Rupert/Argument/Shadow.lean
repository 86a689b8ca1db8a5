import Rupert.Basic.Rotation
import Rupert.Basic.Small
/-!
# Shadows

The argument never looks at a hull. It uses that a point inside a shadow **fits**: in each direction
across the view, some vertex reaches further. That survives a small change of the view, which is
fact 3 of `docs/argument.md`. Similarities take passages to passages, which gives fact 2.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {V W : List (Vec K)} {u x y : Vec K} {g : Matrix K} {c s μ : K}

theorem Hull.congr (h : Hull V x) (same : x = y) : Hull V y := same ▸ h

theorem Hull.le (h : Hull V x) (n : Vec K) : ∃ p ∈ V, n.dot x ≤ n.dot p := by
  induction h with
  | point member => exact ⟨_, member, Std.le_refl _⟩
  | @between a b s low high _ _ first second =>
    rcases Std.le_total (a := n.dot a) (b := n.dot b) with order | order
    · obtain ⟨p, member, bound⟩ := second
      have rest : 0 ≤ 1 - s := le_of_same high (by grobner)
      exact ⟨p, member, le_trans (le_of_same (mul_le_mul rest order) (by identity)) bound⟩
    · obtain ⟨p, member, bound⟩ := first
      exact ⟨p, member, le_trans (le_of_same (mul_le_mul low order) (by identity)) bound⟩

/-! ## Similarities -/

theorem InsideShadow.congr (h : InsideShadow V u x) (same : x = y) : InsideShadow V u y := same ▸ h

theorem InsideShadow.map {m : Vec K} (h : InsideShadow V u x) (positive : 0 < c)
    (orthogonal : g.IsOrthogonal) (into : ∀ p ∈ V, c • g.apply p + m ∈ W) :
    InsideShadow W (g.apply u) (c • g.apply x + m) := by
  have hull {y} (h : Hull V y) : Hull W (c • g.apply y + m) := by
    induction h with
    | point member => exact .point (into _ member)
    | between s low high _ _ first second => exact (Hull.between s low high first second).congr (by identity)
  obtain ⟨δ, small, hidden⟩ := h
  refine ⟨c * c * δ, mul_pos (mul_pos positive positive) small, fun d near => ?_⟩
  obtain ⟨e, rfl⟩ : ∃ e, d = c • g.apply e := ⟨g.transpose.apply (c⁻¹ • d), by
    have := mul_inv positive
    rw [orthogonal.redo]
    identity⟩
  obtain ⟨s, inside⟩ := hidden e (orthogonal e e ▸ lt_of_scaled near (mul_pos positive positive) (by identity))
  exact ⟨c * s, (hull inside).congr (by identity)⟩

/-- A passage along `u` in which the plug may also be reflected. By fact 1 that is no gain. -/
def Passage (V : List (Vec K)) (μ : K) (u : Vec K) : Prop :=
  0 < u.dot u ∧ ∃ (X : Matrix K) (t : Vec K), X.IsOrthogonal ∧
    ∀ p ∈ V, InsideShadow V u (μ • X.apply p + t)

theorem Passage.opposite (h : Passage V μ u) : Passage V μ ((-1 : K) • u) := by
  obtain ⟨view, X, t, orthogonal, inside⟩ := h
  refine ⟨lt_of_same view (by identity), X, t, orthogonal, fun p member => ?_⟩
  obtain ⟨δ, small, hidden⟩ := inside p member
  refine ⟨δ, small, fun d near => ?_⟩
  obtain ⟨s, hull⟩ := hidden d near
  exact ⟨-s, hull.congr (by identity)⟩

/-- Moving and resizing the solid keeps a passage, with its view and its turn. -/
theorem inside_of_moved {X : Matrix K} {t : Vec K} (m : Vec K) (positive : 0 < c)
    (inside : ∀ p ∈ V, InsideShadow V u (μ • X.apply p + t)) :
    ∃ t, ∀ p ∈ V.map (c • · + m), InsideShadow (V.map (c • · + m)) u (μ • X.apply p + t) := by
  refine ⟨c • t + m - μ • X.apply m, List.forall_mem_map.2 fun p member => ?_⟩
  have moved := (inside p member).map (W := V.map (c • · + m)) (m := m) positive .one
    fun p member => List.mem_map.2 ⟨p, member, by rw [Matrix.one_apply]⟩
  rw [Matrix.one_apply, Matrix.one_apply] at moved
  exact moved.congr (by identity)

/-! ## Fitting -/

/-- Seen along `u`, the point `y` reaches less far than `shrink • V` in every direction. -/
def Fits (V : List (Vec K)) (shrink : K) (u y : Vec K) : Prop :=
  ∀ n : Vec K, 0 < n.dot n → n.dot u = 0 → ∃ h ∈ V, n.dot y < shrink * n.dot h

theorem Fits.slide (h : Fits V s u x) (k : K) (same : y = x + k • u) : Fits V s u y :=
  fun n nonzero across => by
    obtain ⟨p, member, less⟩ := h n nonzero across
    coordinates at across
    exact ⟨p, member, lt_of_same less (by rw [same]; identity)⟩

/-- Fact 4: what fits at one scale fits at any smaller one. -/
theorem Fits.rescale (h : Fits V 1 u (μ • x)) (centre : Hull V 0) (positive : 0 < s)
    (large : 1 ≤ μ * s) : Fits V s u x := fun n nonzero across => by
  obtain ⟨p, member, less⟩ := h n nonzero across
  by_cases outward : 0 ≤ n.dot x
  · exact ⟨p, member, Std.lt_of_le_of_lt (le_of_same (mul_le_mul outward large) (by identity))
      (lt_of_same (a := s * n.dot (μ • x)) (mul_lt_mul positive less) (by grobner))⟩
  · obtain ⟨p, member, reach⟩ := centre.le n
    exact ⟨p, member, Std.lt_of_lt_of_le (Std.not_le.1 outward)
      (le_of_same (mul_le_mul (le_of_lt positive) reach) (by identity))⟩

def signs : List K := [1, -1]

theorem exists_sign (x : K) : ∃ σ ∈ signs, σ * σ = 1 ∧ 0 ≤ σ * x := by
  by_cases 0 ≤ x
  · exact ⟨1, by simp [signs], by grobner, by grind⟩
  · exact ⟨-1, by simp [signs], by grobner, by grind⟩

/-- A vector has a positive product with all that lies strictly inside its octant. -/
theorem exists_octant (n : Vec K) (nonzero : 0 < n.dot n) : ∃ a ∈ signs, ∃ b ∈ signs, ∃ c ∈ signs,
    ∀ w : Vec K, 0 < a * w.x → 0 < b * w.y → 0 < c * w.z → 0 < n.dot w := by
  have part {σ x w : K} (unit : σ * σ = 1) (sign : 0 ≤ σ * x) (inside : 0 < σ * w) :
      x = 0 ∧ x * w = 0 ∨ 0 < x * w := by
    rcases Std.le_iff_lt_or_eq.1 sign with positive | zero
    · exact .inr (lt_of_same (mul_pos positive inside) (by grobner))
    · exact .inl ⟨by grobner, by grobner⟩
  obtain ⟨a, ha, a₁, a₂⟩ := exists_sign n.x
  obtain ⟨b, hb, b₁, b₂⟩ := exists_sign n.y
  obtain ⟨c, hc, c₁, c₂⟩ := exists_sign n.z
  refine ⟨a, ha, b, hb, c, hc, fun w x y z => ?_⟩
  replace x := part a₁ a₂ x
  replace y := part b₁ b₂ y
  replace z := part c₁ c₂ z
  have notZero : ¬ (n.x = 0 ∧ n.y = 0 ∧ n.z = 0) := fun ⟨_, _, _⟩ =>
    Std.lt_irrefl ((by identity : n.dot n = 0) ▸ nonzero)
  clear part a₁ a₂ b₁ b₂ c₁ c₂ nonzero ha hb hc
  coordinates
  generalize n.x * w.x = X, n.y * w.y = Y, n.z * w.z = Z at *
  grind

/-- Fact 3. The corners of a small cube around `x` are hidden, and they surround `x` in nearby views too. -/
theorem InsideShadow.nearby (h : InsideShadow V u x) (probe : Vec K) :
    ForSmall fun ε : K => Fits V 1 (u + ε • probe) x := by
  obtain ⟨δ, positive, hidden⟩ := h
  obtain ⟨η, side, short⟩ :=
    (ForSmall.lt (f := fun η => 3 * (η * η)) (by polynomial) (.constant δ) (lt_of_same positive (by grobner))).some
  have corners : ForSmall fun ε : K => ∀ a ∈ signs, ∀ b ∈ signs, ∀ c ∈ signs, ∃ (s : K) (w : Vec K),
      Hull V (x + w + s • (u + ε • probe)) ∧ 0 < a * w.x ∧ 0 < b * w.y ∧ 0 < c * w.z := by
    refine .all fun a ha => .all fun b hb => .all fun c hc => ?_
    have unit {σ : K} (member : σ ∈ signs) : σ * σ = 1 := by
      simp only [signs, List.mem_cons, List.not_mem_nil, or_false] at member
      rcases member with rfl | rfl <;> grobner
    replace ha := unit ha
    replace hb := unit hb
    replace hc := unit hc
    obtain ⟨s, hull⟩ := hidden ⟨a * η, b * η, c * η⟩ (lt_of_same short (by identity))
    refine ((ForSmall.mul_lt side (a * s * probe.x)).and ((ForSmall.mul_lt side (b * s * probe.y)).and
      (ForSmall.mul_lt side (c * s * probe.z)))).imp fun ε _ ⟨first, second, third⟩ => ?_
    exact ⟨s, ⟨a * η, b * η, c * η⟩ - (ε * s) • probe, hull.congr (by identity),
      lt_of_same first (by identity), lt_of_same second (by identity), lt_of_same third (by identity)⟩
  refine corners.imp fun ε _ corners n nonzero across => ?_
  obtain ⟨a, ha, b, hb, c, hc, outward⟩ := exists_octant n nonzero
  obtain ⟨s, w, hull, first, second, third⟩ := corners a ha b hb c hc
  obtain ⟨p, member, bound⟩ := hull.le n
  coordinates at across
  exact ⟨p, member, Std.lt_of_lt_of_le (b := n.dot x + n.dot w)
    (lt_of_same (outward w first second third) (by grobner)) (le_of_same bound (by identity))⟩

theorem InsideShadow.fits (h : InsideShadow V u x) : Fits V 1 u x := by
  obtain ⟨ε, _, fits⟩ := (h.nearby 0).some
  rwa [show u + ε • (0 : Vec K) = u by identity] at fits

/-- A plug that fits in the hole when it is scaled up, fits in the hole that is scaled down. -/
theorem fits_shrunk {X : Matrix K} {t : Vec K} (centre : Hull V 0) (positive : 0 < s) (large : 1 ≤ μ * s)
    (fits : ∀ p ∈ V, Fits V 1 u (μ • X.apply p + t)) : ∃ t, ∀ p ∈ V, Fits V s u (X.apply p + t) := by
  have inverse := mul_inv (a := μ) (lt_of_scaled (x := 0) (y := μ * s) (by grind) positive (by grobner))
  exact ⟨μ⁻¹ • t, fun p member => ((fits p member).slide 0 (by identity)).rescale centre positive large⟩

end Rupert
