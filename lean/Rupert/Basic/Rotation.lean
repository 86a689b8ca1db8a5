import Rupert.Basic.Vector
/-!
# Orthogonal matrices

They form a group, and those of determinant 1 are the rotations of quaternions. The field need have
no square roots, so a quaternion may have any length.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {M N : Matrix K}

theorem Matrix.isOrthogonal_iff : M.IsOrthogonal ↔ M.transpose * M = 1 := by
  constructor
  · intro h
    have ii := h ⟨1, 0, 0⟩ ⟨1, 0, 0⟩
    have jj := h ⟨0, 1, 0⟩ ⟨0, 1, 0⟩
    have kk := h ⟨0, 0, 1⟩ ⟨0, 0, 1⟩
    have ij := h ⟨1, 0, 0⟩ ⟨0, 1, 0⟩
    have ik := h ⟨1, 0, 0⟩ ⟨0, 0, 1⟩
    have jk := h ⟨0, 1, 0⟩ ⟨0, 0, 1⟩
    coordinates at ii jj kk ij ik jk
    identity
  · intro h a b
    rw [← Matrix.transpose_dot, ← Matrix.mul_apply, h, Matrix.one_apply]

namespace Matrix.IsOrthogonal

theorem undo (h : M.IsOrthogonal) (p : Vec K) : M.transpose.apply (M.apply p) = p := by
  rw [← mul_apply, isOrthogonal_iff.1 h, one_apply]

theorem mul (hM : M.IsOrthogonal) (hN : N.IsOrthogonal) : (M * N).IsOrthogonal := fun a b => by
  rw [mul_apply, mul_apply, hM, hN]

theorem one : (1 : Matrix K).IsOrthogonal := fun a b => by rw [one_apply, one_apply]

theorem det_square (h : M.IsOrthogonal) : M.det * M.det = 1 := by
  have product := congrArg det (isOrthogonal_iff.1 h)
  rw [det_mul, det_transpose] at product
  rw [product]
  identity

theorem transpose (h : M.IsOrthogonal) : M.transpose.IsOrthogonal := by
  have columns := isOrthogonal_iff.1 h
  rw [isOrthogonal_iff]
  coordinates at columns
  identity

theorem redo (h : M.IsOrthogonal) (p : Vec K) : M.apply (M.transpose.apply p) = p :=
  h.transpose.undo p

end Matrix.IsOrthogonal

theorem Matrix.IsRotation.mul (hM : M.IsRotation) (hN : N.IsRotation) : (M * N).IsRotation :=
  ⟨hM.1.mul hN.1, by rw [det_mul, hM.2, hN.2]; grobner⟩

/-! ## Mirrors -/

/-- The reflection `S_u` in the plane perpendicular to `u`. -/
def mirror (u : Vec K) : Matrix K := 1 - (2 * (u.dot u)⁻¹) • u.outer u

theorem mirror_apply (u p : Vec K) :
    (mirror u).apply p = p - (2 * (u.dot u)⁻¹ * u.dot p) • u := by
  unfold mirror
  generalize (u.dot u)⁻¹ = share
  identity

variable {u : Vec K}

/-- The mirror with no inverse in it. -/
theorem mirror_eq (view : 0 < u.dot u) : ∃ k : K, k * u.dot u = 2 ∧ mirror u = 1 - k • u.outer u :=
  ⟨_, by have := mul_inv view; grobner, rfl⟩

theorem mirror_isOrthogonal (view : 0 < u.dot u) : (mirror u).IsOrthogonal := fun a b => by
  obtain ⟨k, twice, same⟩ := mirror_eq view
  coordinates at twice
  rw [same]
  identity

theorem mirror_det (view : 0 < u.dot u) : (mirror u).det = -1 := by
  obtain ⟨k, twice, same⟩ := mirror_eq view
  coordinates at twice
  rw [same]
  identity

theorem mirror_mirror (view : 0 < u.dot u) (p : Vec K) :
    (mirror u).apply ((mirror u).apply p) = p := by
  obtain ⟨k, twice, same⟩ := mirror_eq view
  coordinates at twice
  rw [same]
  identity

/-! ## Quaternions -/

/-- `q` is a quaternion of the rotation `R`. -/
structure Quaternion.Of (q : Quaternion K) (R : Matrix K) : Prop where
  nonzero : 0 < q.dot q
  rotation : q.rotation = q.dot q • R

theorem Quaternion.square_pos {q : Quaternion K} (h : q.w ≠ 0 ∨ q.x ≠ 0 ∨ q.y ≠ 0 ∨ q.z ≠ 0) :
    0 < q.dot q := by
  have := Rupert.square_nonneg q.w
  have := Rupert.square_nonneg q.x
  have := Rupert.square_nonneg q.y
  have := Rupert.square_nonneg q.z
  coordinates
  rcases h with h | h | h | h <;> have := Rupert.square_pos h <;> grind

/-- Every rotation has a quaternion. Four multiples of it are linear in the entries, and they are
not all zero. -/
theorem Matrix.IsRotation.exists_quaternion {R : Matrix K} (h : R.IsRotation) :
    ∃ q : Quaternion K, q.Of R ∧ 0 ≤ q.w := by
  suffices ∃ q : Quaternion K, q.Of R by
    obtain ⟨q, of⟩ := this
    by_cases sign : 0 ≤ q.w
    · exact ⟨q, of, sign⟩
    · have length : ((-1 : K) • q).dot ((-1 : K) • q) = q.dot q := by identity
      refine ⟨(-1 : K) • q, ⟨length ▸ of.nonzero, ?_⟩, by coordinates; grind⟩
      rw [length, ← of.rotation]
      identity
  obtain ⟨⟨a, b, c⟩, ⟨d, e, f⟩, ⟨g, i, j⟩⟩ := R
  have someDiagonal :
      1 + a + e + j ≠ 0 ∨ 1 + a - e - j ≠ 0 ∨ 1 - a + e - j ≠ 0 ∨ 1 - a - e + j ≠ 0 := by grind
  have columns := isOrthogonal_iff.1 h.1
  have determinant := h.2
  coordinates at columns determinant
  rcases someDiagonal with nonzero | nonzero | nonzero | nonzero
  · exact ⟨⟨1 + a + e + j, i - f, c - g, d - b⟩,
      Quaternion.square_pos (by simp [nonzero]), by clear nonzero; identity⟩
  · exact ⟨⟨i - f, 1 + a - e - j, b + d, c + g⟩,
      Quaternion.square_pos (by simp [nonzero]), by clear nonzero; identity⟩
  · exact ⟨⟨c - g, b + d, 1 - a + e - j, f + i⟩,
      Quaternion.square_pos (by simp [nonzero]), by clear nonzero; identity⟩
  · exact ⟨⟨d - b, c + g, f + i, 1 - a - e + j⟩,
      Quaternion.square_pos (by simp [nonzero]), by clear nonzero; identity⟩

theorem Quaternion.Of.trace {q : Quaternion K} {R : Matrix K} (h : q.Of R) :
    q.dot q * (R.trace + 1) = 4 * (q.w * q.w) := by
  have traces := congrArg Matrix.trace h.rotation
  coordinates at traces
  identity

end Rupert
