import Rupert.Basic.Order
/-!
# Vectors, matrices and quaternions

The formulas are for any kind of number, so that the checker and the proofs share them. The tactic
`coordinates` spells them out, after which an identity is one between polynomials.
-/
namespace Rupert

@[ext] structure Quaternion (α : Type) where
  (w x y z : α)

section
variable {α β : Type} [Add α] [Sub α] [Mul α]

instance : Add (Matrix α) := ⟨fun M N => ⟨M.x + N.x, M.y + N.y, M.z + N.z⟩⟩
instance : Sub (Matrix α) := ⟨fun M N => ⟨M.x - N.x, M.y - N.y, M.z - N.z⟩⟩
instance : SMul α (Matrix α) := ⟨fun c M => ⟨c • M.x, c • M.y, c • M.z⟩⟩
instance : Add (Quaternion α) := ⟨fun p q => ⟨p.w + q.w, p.x + q.x, p.y + q.y, p.z + q.z⟩⟩
instance : SMul α (Quaternion α) := ⟨fun c q => ⟨c * q.w, c * q.x, c * q.y, c * q.z⟩⟩

@[inline] def Matrix.map (f : α → β) (M : Matrix α) : Matrix β := ⟨M.x.map f, M.y.map f, M.z.map f⟩
def Matrix.transpose (M : Matrix α) : Matrix α :=
  ⟨⟨M.x.x, M.y.x, M.z.x⟩, ⟨M.x.y, M.y.y, M.z.y⟩, ⟨M.x.z, M.y.z, M.z.z⟩⟩
instance : Mul (Matrix α) :=
  ⟨fun M N => ⟨N.transpose.apply M.x, N.transpose.apply M.y, N.transpose.apply M.z⟩⟩
@[inline] def Matrix.trace (M : Matrix α) : α := M.x.x + M.y.y + M.z.z
/-- The sum of the products of corresponding entries. -/
@[inline] def Matrix.dot (M N : Matrix α) : α := M.x.dot N.x + M.y.dot N.y + M.z.dot N.z
/-- The matrix `a bᵀ`. -/
@[inline] def Vec.outer (a b : Vec α) : Matrix α := ⟨a.x • b, a.y • b, a.z • b⟩

@[inline] def Quaternion.map (f : α → β) (q : Quaternion α) : Quaternion β :=
  ⟨f q.w, f q.x, f q.y, f q.z⟩
@[inline] def Quaternion.dot (p q : Quaternion α) : α :=
  p.w * q.w + p.x * q.x + p.y * q.y + p.z * q.z
@[inline] def Quaternion.imaginary (q : Quaternion α) : Vec α := ⟨q.x, q.y, q.z⟩

instance [Zero α] : Zero (Vec α) := ⟨⟨0, 0, 0⟩⟩
instance [Zero α] [One α] : One (Matrix α) := ⟨⟨⟨1, 0, 0⟩, ⟨0, 1, 0⟩, ⟨0, 0, 1⟩⟩⟩

omit [Sub α] [Mul α] in
theorem Vec.add_def (a b : Vec α) : a + b = ⟨a.x + b.x, a.y + b.y, a.z + b.z⟩ := rfl
omit [Add α] [Mul α] in
theorem Vec.sub_def (a b : Vec α) : a - b = ⟨a.x - b.x, a.y - b.y, a.z - b.z⟩ := rfl
omit [Add α] [Sub α] in
theorem Vec.smul_def (c : α) (a : Vec α) : c • a = ⟨c * a.x, c * a.y, c * a.z⟩ := rfl
end

section
variable {α : Type}
theorem Vec.zero_def [Zero α] : (0 : Vec α) = ⟨0, 0, 0⟩ := rfl
theorem Matrix.one_def [Zero α] [One α] : (1 : Matrix α) = ⟨⟨1, 0, 0⟩, ⟨0, 1, 0⟩, ⟨0, 0, 1⟩⟩ := rfl
theorem Matrix.add_def [Add α] (M N : Matrix α) : M + N = ⟨M.x + N.x, M.y + N.y, M.z + N.z⟩ := rfl
theorem Matrix.sub_def [Sub α] (M N : Matrix α) : M - N = ⟨M.x - N.x, M.y - N.y, M.z - N.z⟩ := rfl
theorem Matrix.smul_def [Mul α] (c : α) (M : Matrix α) : c • M = ⟨c • M.x, c • M.y, c • M.z⟩ := rfl
theorem Matrix.mul_def [Add α] [Mul α] (M N : Matrix α) :
    M * N = ⟨N.transpose.apply M.x, N.transpose.apply M.y, N.transpose.apply M.z⟩ := rfl
theorem Quaternion.add_def [Add α] (p q : Quaternion α) :
    p + q = ⟨p.w + q.w, p.x + q.x, p.y + q.y, p.z + q.z⟩ := rfl
theorem Quaternion.smul_def [Mul α] (c : α) (q : Quaternion α) :
    c • q = ⟨c * q.w, c * q.x, c * q.y, c * q.z⟩ := rfl
end

variable {K : Type} [OrderedField K]

/-- `|q|² R(q)`, where `R(q)` is the rotation of the quaternion. -/
def Quaternion.rotation (q : Quaternion K) : Matrix K :=
  ⟨⟨q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z, 2 * (q.x * q.y - q.w * q.z),
      2 * (q.x * q.z + q.w * q.y)⟩,
    ⟨2 * (q.x * q.y + q.w * q.z), q.w * q.w - q.x * q.x + q.y * q.y - q.z * q.z,
      2 * (q.y * q.z - q.w * q.x)⟩,
    ⟨2 * (q.x * q.z - q.w * q.y), 2 * (q.y * q.z + q.w * q.x),
      q.w * q.w - q.x * q.x - q.y * q.y + q.z * q.z⟩⟩

/-- Spells out vectors, matrices and quaternions in their coordinates. -/
macro "coordinates" place:(Lean.Parser.Tactic.location)? : tactic =>
  `(tactic| simp only [Vec.add_def, Vec.sub_def, Vec.smul_def, Vec.zero_def, Vec.dot, Vec.cross,
    Vec.outer, Vec.map, Matrix.add_def, Matrix.sub_def, Matrix.smul_def, Matrix.mul_def,
    Matrix.one_def, Matrix.apply, Matrix.det, Matrix.transpose, Matrix.trace, Matrix.dot, Matrix.map,
    Quaternion.add_def, Quaternion.smul_def, Quaternion.dot, Quaternion.imaginary, Quaternion.map,
    Quaternion.rotation, Vec.ext_iff, Matrix.ext_iff, Quaternion.ext_iff] $[$place]?)

/-- Proves an identity between numbers, vectors, matrices or quaternions. -/
macro "identity" : tactic => `(tactic| ((try coordinates) <;> and_intros <;> grobner))

theorem Vec.square_nonneg (a : Vec K) : 0 ≤ a.dot a :=
  add_nonneg (add_nonneg (Rupert.square_nonneg _) (Rupert.square_nonneg _)) (Rupert.square_nonneg _)

theorem Quaternion.square_nonneg (q : Quaternion K) : 0 ≤ q.dot q :=
  le_of_same (add_nonneg (Rupert.square_nonneg q.w) q.imaginary.square_nonneg) (by identity)

/-- The square of each coordinate is at most that of the length. -/
theorem Vec.coordinates_le (a : Vec K) :
    a.x * a.x ≤ a.dot a ∧ a.y * a.y ≤ a.dot a ∧ a.z * a.z ≤ a.dot a := by
  have := Rupert.square_nonneg a.x
  have := Rupert.square_nonneg a.y
  have := Rupert.square_nonneg a.z
  coordinates
  grind

theorem Vec.zero_or_pos (a : Vec K) : a = 0 ∨ 0 < a.dot a := by
  have vanishes (c : K) (h : c * c ≤ a.dot a) (small : ¬ 0 < a.dot a) : c = 0 := by
    have := @square_pos K _ c
    generalize c * c = square at *
    grind
  obtain ⟨x, y, z⟩ := a.coordinates_le
  exact Classical.or_iff_not_imp_right.2 fun small =>
    Vec.ext (vanishes _ x small) (vanishes _ y small) (vanishes _ z small)

/-- The inequality of Cauchy and Schwarz. -/
theorem Vec.dot_square_le (a b : Vec K) : a.dot b * a.dot b ≤ a.dot a * b.dot b :=
  le_of_same (a.cross b).square_nonneg (by identity)

/-- A vector that reaches further along `a` than `a` does is the longer one. -/
theorem Vec.square_lt {a b : Vec K} (h : a.dot a < a.dot b) : a.dot a < b.dot b := by
  have difference : 0 ≤ a.dot a - 2 * a.dot b + b.dot b :=
    le_of_same (a - b).square_nonneg (by identity)
  grind

theorem Matrix.mul_apply (M N : Matrix K) (p : Vec K) : (M * N).apply p = M.apply (N.apply p) := by
  identity

theorem Matrix.mul_assoc (L M N : Matrix K) : L * M * N = L * (M * N) := by identity

theorem Matrix.mul_one (M : Matrix K) : M * 1 = M := by identity

theorem Matrix.one_apply (p : Vec K) : (1 : Matrix K).apply p = p := by identity

theorem Matrix.transpose_dot (M : Matrix K) (a b : Vec K) :
    (M.transpose.apply a).dot b = a.dot (M.apply b) := by identity

theorem Matrix.det_mul (M N : Matrix K) : (M * N).det = M.det * N.det := by identity

theorem Matrix.det_transpose (M : Matrix K) : M.transpose.det = M.det := by identity

theorem Matrix.transpose_mul (M N : Matrix K) : (M * N).transpose = N.transpose * M.transpose := by
  identity

end Rupert
