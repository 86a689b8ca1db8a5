import Rupert.Argument.Atom
import Rupert.Argument.Scene
/-!
# Rivals

Let `R A` be an orientation, for an anchor `A`. With another anchor `B` and a symmetry `g`, put
`Z = A g Bᵀ`. Then `R Z`, or `S_u R Z` if that is the rotation, takes `B` to an orientation too. So its
trace is bounded: by that of `R` if `B` is in the same layer, and by the threshold of a prior layer.

The first bound may be an equality. It becomes strict when `q` moves straight towards the anchor, unless
the rival is the anchor itself. That is why the rule for leaves can take every atom to be negative.
-/
namespace Rupert

section
variable {K : Type} [OrderedField K] {Q Z : Matrix K} {u : Vec K} {q : Quaternion K}

/-- Moving towards the anchor breaks every tie with a rotation `Q` other than the identity. -/
theorem breaks_tie (rotation : Q.IsRotation) (other : Q.trace ≠ 3) (forward : 0 ≤ q.w)
    (best : (q.rotation * Q).trace ≤ q.rotation.trace) {ε : K} (positive : 0 < ε) :
    ((q + ε • ⟨1, 0, 0, 0⟩).rotation * Q).trace < (q + ε • (⟨1, 0, 0, 0⟩ : Quaternion K)).rotation.trace := by
  obtain ⟨y, of, -⟩ := rotation.exists_quaternion
  -- In terms of a quaternion `y` of `Q`, the comparison is between `|q · ȳ|` and `|y| w`.
  have excess (q : Quaternion K) : y.dot y * (q.rotation.trace - (q.rotation * Q).trace) =
      4 * (y.dot y * (q.w * q.w) -
        (q.w * y.w - q.imaginary.dot y.imaginary) * (q.w * y.w - q.imaginary.dot y.imaginary)) :=
    calc _ = y.dot y * q.rotation.trace - (q.rotation * (y.dot y • Q)).trace := by
          generalize y.dot y = length, q.rotation = R
          identity
      _ = _ := by rw [← of.rotation]; identity
  have turned : y.w * y.w < y.dot y := by
    have trace := of.trace
    have inverse := mul_inv of.nonzero
    refine Std.lt_of_le_of_ne (le_of_same y.imaginary.square_nonneg (by identity)) fun same => other ?_
    clear excess best other
    generalize y.dot y = length, Q.trace = sum at *
    grobner
  have before := excess q
  have after := excess (q + ε • ⟨1, 0, 0, 0⟩)
  rw [show (q + ε • (⟨1, 0, 0, 0⟩ : Quaternion K)).imaginary = q.imaginary by identity,
    show (q + ε • (⟨1, 0, 0, 0⟩ : Quaternion K)).w = q.w + ε by identity] at after
  have length := of.nonzero
  clear excess other
  generalize (q + ε • (⟨1, 0, 0, 0⟩ : Quaternion K)).rotation = moved, y.dot y = N at *
  obtain ⟨P, same⟩ : ∃ P, q.imaginary.dot y.imaginary = q.w * y.w - P :=
    ⟨q.w * y.w - q.imaginary.dot y.imaginary, by grobner⟩
  have old : P * P ≤ N * (q.w * q.w) :=
    le_of_scaled (c := 4) (mul_le_mul (le_of_lt length) best) (by grind) (by grobner)
  have mixed : P * y.w ≤ N * q.w := le_of_square_le (mul_nonneg (le_of_lt length) forward)
    (le_trans (b := P * P * N) (le_of_same (mul_le_mul (square_nonneg P) (le_of_lt turned)) (by grobner))
      (le_of_same (mul_le_mul (le_of_lt length) old) (by grobner)))
  have new : (P + ε * y.w) * (P + ε * y.w) < N * ((q.w + ε) * (q.w + ε)) := by
    have := mul_le_mul (le_of_lt positive) mixed
    have := mul_lt_mul (mul_pos positive positive) turned
    clear before after same best mixed turned
    grind
  exact lt_of_scaled (mul_lt_mul (c := 4) (by grind) new) length (by grobner)

/-- `Z`, or `Z S_u` if `Z` reflects. In either case the trace of `R` times this is the rival's. -/
def proper (Z : Matrix K) (u : Vec K) (reflects : Bool) : Matrix K := if reflects then Z * mirror u else Z

/-- As a quadratic form in `u`, this is zero where `Z S_u` is the identity. -/
def tieForm {α : Type} [Add α] [Sub α] [Mul α] [Zero α] [One α] (Z : Matrix α) : Matrix α :=
  (Z.trace - (1 + 1 + 1)) • 1 - (Z + Z)

theorem trace_mirrored (view : 0 < u.dot u) (M : Matrix K) :
    u.dot u * (M * mirror u).trace = u.dot u * M.trace - 2 * u.dot (M.apply u) := by
  obtain ⟨k, twice, same⟩ := mirror_eq view
  coordinates at twice
  rw [same]
  identity

variable {V : List (Vec K)} {s : K} {t : Vec K} {Orientation : Matrix K → Prop} {A B g R : Matrix K}

theorem proper_isRotation (view : 0 < u.dot u) (orthogonal : Z.IsOrthogonal) {reflects : Bool}
    (det : Z.det = if reflects then -1 else 1) : (proper Z u reflects).IsRotation := by
  cases reflects
  · exact ⟨orthogonal, det⟩
  · exact ⟨orthogonal.mul (mirror_isOrthogonal view), by
      simp only [proper, ↓reduceIte, Matrix.det_mul, mirror_det view] at det ⊢
      grobner⟩

theorem Scene.exists_rival (scene : Scene V s u t Orientation) (rotation : R.IsRotation)
    (orientation : Orientation (R * A)) (symmetry : IsSymmetry V g) (other : B.IsOrthogonal)
    (same : Z = A * g * B.transpose) (orthogonal : Z.IsOrthogonal) {reflects : Bool}
    (det : Z.det = if reflects then -1 else 1) :
    ∃ R' : Matrix K, R'.IsRotation ∧ Orientation (R' * B) ∧ R'.trace = (R * proper Z u reflects).trace := by
  have turned : Orientation (R * Z * B) := by
    simpa only [same, Matrix.mul_assoc, Matrix.isOrthogonal_iff.1 other, Matrix.mul_one]
      using scene.turn orientation symmetry
  cases reflects
  · exact ⟨R * Z, rotation.mul ⟨orthogonal, det⟩, turned, rfl⟩
  · refine ⟨Rupert.mirror u * (R * Z), ⟨(mirror_isOrthogonal scene.view).mul (rotation.1.mul orthogonal), ?_⟩,
      Matrix.mul_assoc _ _ B ▸ scene.mirror turned, ?_⟩
    · simp only [↓reduceIte] at det
      rw [Matrix.det_mul, Matrix.det_mul, mirror_det scene.view, rotation.2, det]
      grobner
    · simp only [proper, ↓reduceIte]
      generalize Rupert.mirror u = S
      clear same det
      identity
end

variable [Roots]

/-- Whether an orthogonal matrix reflects. -/
def Matrix.reflects? (Z : Matrix Number) : Option Bool :=
  let det := Z.det
  if isPositive det then some false else if isPositive (0 - det) then some true else none

/-- The atom that is negative where the rival's trace is below `own · tr R + threshold`. -/
def rivalAtom (Z : Matrix Number) (reflects : Bool) (own threshold : Number) : Atom :=
  let matrix := Z.transpose - own • 1
  let slack := matrix.trace - threshold
  if reflects then .fold matrix slack Z else .rival matrix slack

/-- Whether the rival differs from the anchor at the view `probe`. -/
def Matrix.differsAt (Z : Matrix Number) (reflects : Bool) (probe : Vec Number) : Bool :=
  isPositive (if reflects then 0 - probe.dot ((tieForm Z).apply probe) else 1 + 1 + 1 - Z.trace)

variable [Model] {Z : Matrix Number} {reflects : Bool} {u : Vec K}

theorem Matrix.det_of_reflects (orthogonal : Z.value.IsOrthogonal) (found : Z.reflects? = some reflects) :
    Z.value.det = if reflects then -1 else 1 := by
  have square := orthogonal.det_square
  have unit {d : K} (square : d * d = 1) (positive : 0 < d) : d = 1 :=
    Std.le_antisymm (le_of_square_le (by grind) (le_of_same (Std.le_refl (0 : K)) (by grobner)))
      (le_of_square_le (le_of_lt positive) (le_of_same (Std.le_refl (0 : K)) (by grobner)))
  simp only [reflects?] at found
  split at found
  next positive =>
    cases found
    exact unit square (by simpa using pos_of_test positive)
  next =>
    obtain ⟨positive, same⟩ := Option.ite_none_right_eq_some.1 found
    cases same
    have := unit (d := 0 - Z.value.det) (by grobner) (by simpa using pos_of_test positive)
    simp only [↓reduceIte]
    grobner

theorem rivalAtom_negative (view : 0 < u.dot u) {own threshold : Number} {q : Quaternion K} (t : Vec K)
    (below : (q.rotation * proper Z.value u reflects).trace <
      ⟦own⟧ * q.rotation.trace + ⟦threshold⟧ * q.dot q) :
    (rivalAtom Z reflects own threshold).IsNegative u q t := by
  cases reflects <;>
    simp only [rivalAtom, proper, Bool.false_eq_true, ↓reduceIte, Atom.IsNegative, Form.at, Matrix.value_sub,
      Matrix.value_transpose, Matrix.value_smul, Matrix.value_one, value_sub, Matrix.value_trace] at below ⊢ <;>
    generalize q.rotation = R, q.dot q = length at *
  · exact lt_of_same below (by identity)
  · replace below := mul_lt_mul view below
    rw [← Matrix.mul_assoc, trace_mirrored view] at below
    exact lt_of_same below (by identity)

theorem Matrix.trace_of_differs {probe : Vec Number} (view : 0 < u.dot u) (differs : Z.differsAt reflects probe)
    (generic : probe.value.dot ((tieForm Z.value).apply probe.value) ≠ 0 →
      u.dot ((tieForm Z.value).apply u) ≠ 0) : (proper Z.value u reflects).trace ≠ 3 := fun tie => by
  have positive := pos_of_test differs
  cases reflects <;> simp [proper] at positive tie
  · clear generic
    grind
  · refine generic (fun zero => ?_) ?_
    · simp only [tieForm, Matrix.value_sub, Matrix.value_smul, Matrix.value_add, Matrix.value_one,
        Rupert.value_sub, Rupert.value_add, Rupert.value_one, Matrix.value_trace] at positive zero
      rw [zero] at positive
      exact Std.lt_irrefl (lt_of_same (a := (0 : K)) positive (by grobner))
    · have mirrored := trace_mirrored view Z.value
      rw [tie] at mirrored
      clear tie positive generic
      coordinates at mirrored
      simp only [tieForm]
      identity

end Rupert
