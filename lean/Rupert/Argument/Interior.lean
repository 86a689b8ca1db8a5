import Rupert.Argument.Shadow
/-!
# The centre is inside

If the vertices sum to zero and span space, then the origin is interior to their hull. So a pose that
fits with touching allowed is a passage at every smaller scale, which is the other half of fact 4.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {V : List (Vec K)} {u x y : Vec K} {k l : K}

def Spans (V : List (Vec K)) : Prop := ∃ a ∈ V, ∃ b ∈ V, ∃ c ∈ V, Matrix.det ⟨a, b, c⟩ ≠ 0

/-- `x` is a combination of vertices whose weights sum to `k`. -/
def Weighs (V : List (Vec K)) (k : K) (x : Vec K) : Prop := 0 ≤ k ∧ ∃ z, Hull V z ∧ x = k • z

theorem Hull.weighs (h : Hull V x) (weight : 0 ≤ k) : Weighs V k (k • x) := ⟨weight, x, h, rfl⟩

theorem Weighs.add (hx : Weighs V k x) (hy : Weighs V l y) : Weighs V (k + l) (x + y) := by
  obtain ⟨first, a, ha, rfl⟩ := hx
  obtain ⟨second, b, hb, rfl⟩ := hy
  refine ⟨add_nonneg first second, ?_⟩
  by_cases positive : 0 < k + l
  · have inverse := mul_inv positive
    exact ⟨_, .between (l * (k + l)⁻¹) (mul_nonneg second (le_of_lt (inv_pos positive)))
      (le_of_scaled first positive (by grobner)) ha hb, by identity⟩
  · obtain ⟨rfl, rfl⟩ : k = 0 ∧ l = 0 := by grind
    exact ⟨a, ha, by identity⟩

theorem Weighs.hull (h : Weighs V k x) (positive : 0 < k) : Hull V (k⁻¹ • x) := by
  obtain ⟨_, z, hull, rfl⟩ := h
  have := mul_inv positive
  exact hull.congr (by identity)

/-- The hull reaches out in the direction `x`. -/
def Reaches (V : List (Vec K)) (x : Vec K) : Prop := ∃ k, 0 < k ∧ Weighs V k x

theorem Reaches.congr (h : Reaches V x) (same : x = y) : Reaches V y := same ▸ h

theorem Reaches.add_hull (hx : Reaches V x) (hy : Hull V y) (weight : 0 ≤ l) : Reaches V (x + l • y) := by
  obtain ⟨k, positive, weighs⟩ := hx
  exact ⟨k + l, by clear weighs hy; grind, weighs.add (hy.weighs weight)⟩

theorem Reaches.add_all (h : Reaches V x) (weight : 0 ≤ l) (list : List (Vec K)) (vertices : list ⊆ V) :
    Reaches V (x + l • list.sum) := by
  induction list with
  | nil => exact h.congr (by rw [List.sum_nil]; identity)
  | cons p rest ih =>
    obtain ⟨member, others⟩ := List.cons_subset.1 vertices
    exact ((ih others).add_hull (.point member) weight).congr (by rw [List.sum_cons]; identity)

/-- Any multiple of a vertex can be added, since its opposite is the sum of the others. -/
theorem Reaches.add_vertex (h : Reaches V x) (balanced : V.sum = 0) {p : Vec K} (member : p ∈ V) (l : K) :
    Reaches V (x + l • p) := by
  by_cases sign : 0 ≤ l
  · exact h.add_hull (.point member) sign
  have weight : 0 ≤ -l := by clear h balanced; grind
  obtain ⟨before, after, split⟩ := List.append_of_mem member
  have sum (list : List (Vec K)) : (list ++ p :: after).sum = list.sum + p + after.sum := by
    induction list with
    | nil => simp only [List.nil_append, List.sum_cons, List.sum_nil]; identity
    | cons _ _ ih => simp only [List.cons_append, List.sum_cons, ih]; identity
  rw [split, sum] at balanced
  coordinates at balanced
  exact ((h.add_all weight before (by simp [split])).add_all weight after
    (by simp +contextual [split, List.subset_def])).congr (by identity)

/-- The origin is interior to the hull. -/
def Surrounds (V : List (Vec K)) : Prop := ∃ δ : K, 0 < δ ∧ ∀ d : Vec K, d.dot d < δ → Hull V d

theorem Surrounds.centre (h : Surrounds V) : Hull V 0 := by
  obtain ⟨δ, positive, inside⟩ := h
  exact inside 0 (lt_of_same positive (by identity))

theorem reaches_all (balanced : V.sum = 0) (spans : Spans V) (x : Vec K) : Reaches V x := by
  obtain ⟨a, ha, b, hb, c, hc, independent⟩ := spans
  have inverse := Lean.Grind.Field.mul_inv_cancel independent
  generalize (Matrix.det ⟨a, b, c⟩)⁻¹ = share at inverse
  have start : Reaches V ((1 : K) • a) := ⟨1, by grind, (Hull.point ha).weighs (by grind)⟩
  -- Cramer's rule.
  refine (((start.add_vertex balanced ha (share * x.dot (b.cross c) - 1)).add_vertex balanced hb
    (share * x.dot (c.cross a))).add_vertex balanced hc (share * x.dot (a.cross b))).congr ?_
  clear independent
  coordinates at inverse
  identity

theorem surrounds (balanced : V.sum = 0) (spans : Spans V) : Surrounds V := by
  have centre : Hull V 0 := by
    obtain ⟨k, positive, weighs⟩ := reaches_all balanced spans 0
    exact (weighs.hull positive).congr (by identity)
  have ray (e : Vec K) : ForSmall fun δ : K => ∀ c : K, 0 ≤ c → c * c < δ → Hull V (c • e) := by
    obtain ⟨k, positive, weighs⟩ := reaches_all balanced spans e
    refine (ForSmall.mul_lt (gap := (1 : K)) (by grind) (k * k)).imp fun δ _ small c low short => ?_
    have high : c * k ≤ 1 := le_of_square_le (by grind) (le_of_lt
      (Std.lt_trans (lt_of_same (b := δ * (k * k)) (mul_lt_mul (mul_pos positive positive) short) (by grobner))
        (lt_of_same small (by grobner))))
    have := mul_inv positive
    exact (Hull.between _ (mul_nonneg low (le_of_lt positive)) high centre (weighs.hull positive)).congr
      (by identity)
  have line (e : Vec K) : ForSmall fun δ : K => ∀ c : K, c * c < δ → Hull V (c • e) := by
    refine ((ray e).and (ray ((-1 : K) • e))).imp fun δ _ ⟨forth, back⟩ c short => ?_
    rcases Std.le_total (a := 0) (b := c) with sign | sign
    · exact forth c sign short
    · exact (back (-c) (le_of_same sign (by grobner)) (lt_of_same short (by grobner))).congr (by identity)
  obtain ⟨δ, positive, first, second, third⟩ :=
    ((line ⟨3, 0, 0⟩).and ((line ⟨0, 3, 0⟩).and (line ⟨0, 0, 3⟩))).some
  refine ⟨δ, positive, fun d near => ?_⟩
  obtain ⟨x, y, z⟩ := d.coordinates_le
  have one : (0 : K) ≤ 1 := by grind
  have three : (0 : K) < 1 + 1 + 1 := by grind
  have := mul_inv three
  exact (((((first _ (Std.lt_of_le_of_lt x near)).weighs one).add
    ((second _ (Std.lt_of_le_of_lt y near)).weighs one)).add
    ((third _ (Std.lt_of_le_of_lt z near)).weighs one)).hull three).congr (by identity)

/-- A point of the shadow, its rim included, is inside when it is drawn towards the centre. -/
theorem Surrounds.inside (h : Surrounds V) {s : K} (touches : Hull V (x + s • u)) (low : 0 ≤ k)
    (high : k < 1) : InsideShadow V u (k • x) := by
  obtain ⟨δ, positive, inside⟩ := h
  have rest : 0 < 1 - k := lt_of_same high (by grobner)
  refine ⟨(1 - k) * (1 - k) * δ, mul_pos (mul_pos rest rest) positive, fun d near => ⟨k * s, ?_⟩⟩
  obtain ⟨e, rfl⟩ : ∃ e, d = (1 - k) • e := ⟨(1 - k)⁻¹ • d, by have := mul_inv rest; identity⟩
  exact (Hull.between k low (le_of_lt high) (inside e (lt_of_scaled near (mul_pos rest rest) (by identity)))
    touches).congr (by identity)

end Rupert
