import Rupert.Argument.Body
/-!
# Covering the views with triangles

A **triangle** is the cone on three views, kept as the rows of a matrix. A **cover** cuts a cone of views
by planes, until each part has an image inside one of the target triangles. A part is known by its
**walls**, the vectors `w` with `w · u ≥ 0`, and each side of the target has to follow from three of them.

This one rule stands for the cells, the domain, the splits and the pieces of a certificate.
-/
namespace Rupert

inductive Cover
  | cut (wall : Vec Algebraic) (front back : Cover)
  /-- The number of a target, that of a map into it, and three walls for each of its sides. -/
  | within (target map : Nat) (walls : Vec (Vec Nat))

section
variable {K : Type} [OrderedField K]

def Vec.IsNonnegative (a : Vec K) : Prop := 0 ≤ a.x ∧ 0 ≤ a.y ∧ 0 ≤ a.z

theorem Vec.IsNonnegative.dot {a b : Vec K} (ha : a.IsNonnegative) (hb : b.IsNonnegative) : 0 ≤ a.dot b :=
  add_nonneg (add_nonneg (mul_nonneg ha.1 hb.1) (mul_nonneg ha.2.1 hb.2.1)) (mul_nonneg ha.2.2 hb.2.2)

def InTriangle (T : Matrix K) (u : Vec K) : Prop := ∃ a : Vec K, a.IsNonnegative ∧ u = T.transpose.apply a

/-- An inequality that holds at the corners holds in the triangle. -/
theorem InTriangle.nonneg {T : Matrix K} {u w : Vec K} (h : InTriangle T u)
    (corners : (T.apply w).IsNonnegative) : 0 ≤ u.dot w := by
  obtain ⟨a, weights, rfl⟩ := h
  exact T.transpose_dot a w ▸ weights.dot corners
end

variable [Roots]

@[inline] def Vec.testNonnegative {α : Type} [Arithmetic α] (a : Vec α) : Bool :=
  isNonnegative a.x && isNonnegative a.y && isNonnegative a.z

/-- The inward normals of a triangle's sides, unless it is flat. -/
def Matrix.sides (T : Matrix Number) : Option (Matrix Number) :=
  let normals : Matrix Number := ⟨T.y.cross T.z, T.z.cross T.x, T.x.cross T.y⟩
  let det := T.x.dot normals.x
  if isPositive det then some normals
  else if isPositive (0 - det) then some ((0 - 1 : Number) • normals) else none

def Cover.check (targets : Nat → Option (Matrix Number)) (maps : Nat → Matrix Number)
    (walls : Array (Vec Number)) : Cover → Bool
  | cut wall front back =>
    let wall := wall.read
    front.check targets maps (walls.push wall) && back.check targets maps (walls.push (0 - wall))
  | within target map reasons =>
    let follows (side : Vec Number) (reason : Vec Nat) :=
      (Matrix.sides ⟨walls.getD reason.x 0, walls.getD reason.y 0, walls.getD reason.z 0⟩).any fun dual =>
        (dual.apply side).testNonnegative
    ((targets target).bind Matrix.sides).any fun sides =>
      let sides := sides * maps map
      follows sides.x reasons.x && follows sides.y reasons.y && follows sides.z reasons.z

/-- The maps of views: number `2i` is symmetry `i`, and number `2i + 1` its negative. -/
def Body.viewMap (body : Body) (i : Nat) : Matrix Number :=
  if i % 2 = 0 then body.symmetry (i / 2) else (0 - 1 : Number) • body.symmetry (i / 2)

/-- The walls of the views that no listed map takes nearer to `centre`. -/
def Body.clipping (body : Body) (centre : Vec Number) : Array (Vec Number) :=
  (Array.range (2 * body.symmetries.size)).map fun i => centre - (body.viewMap i).transpose.apply centre

variable [Model] {u : Vec K}

theorem Vec.nonneg_of_test {α : Type} [Arithmetic α] {a : Vec α} (h : a.testNonnegative) :
    a.value.IsNonnegative := by
  simp only [testNonnegative, Bool.and_eq_true] at h
  exact ⟨Rupert.nonneg_of_test h.1.1, Rupert.nonneg_of_test h.1.2, Rupert.nonneg_of_test h.2⟩

theorem Matrix.inTriangle_iff {T S : Matrix Number} (found : T.sides = some S) :
    InTriangle T.value u ↔ (S.value.apply u).IsNonnegative := by
  -- By Cramer's rule, the sides give the weights of the corners, up to a positive factor.
  obtain ⟨k, positive, weights, combination⟩ : ∃ k : K, 0 < k ∧
      (∀ a, S.value.apply (T.value.transpose.apply a) = k • a) ∧
      T.value.transpose.apply (S.value.apply u) = k • u := by
    simp only [sides] at found
    split at found
    next positive =>
      cases found
      refine ⟨_, pos_of_test positive, fun a => ?_, ?_⟩ <;>
        simp only [Matrix.value, Matrix.map, Vec.map, Vec.cross, Vec.dot, Rupert.value_add,
          Rupert.value_sub, Rupert.value_mul] <;> identity
    next =>
      obtain ⟨positive, same⟩ := Option.ite_none_right_eq_some.1 found
      cases same
      refine ⟨_, pos_of_test positive, fun a => ?_, ?_⟩ <;> rw [Matrix.value_smul] <;>
        simp only [Matrix.value, Matrix.map, Vec.map, Vec.cross, Vec.dot, Rupert.value_add,
          Rupert.value_sub, Rupert.value_mul, Rupert.value_zero, Rupert.value_one] <;> identity
  have scaled {c : K} {a : Vec K} (hc : 0 < c) (ha : a.IsNonnegative) : (c • a).IsNonnegative :=
    ⟨mul_nonneg (le_of_lt hc) ha.1, mul_nonneg (le_of_lt hc) ha.2.1, mul_nonneg (le_of_lt hc) ha.2.2⟩
  constructor
  · rintro ⟨a, nonnegative, rfl⟩
    exact weights a ▸ scaled positive nonnegative
  · refine fun inside => ⟨_, scaled (inv_pos positive) inside, ?_⟩
    have := mul_inv positive
    generalize S.value.apply u = a, T.value = M at combination
    coordinates at combination
    identity

def InsideWalls (walls : Array (Vec Number)) (u : Vec K) : Prop := ∀ w ∈ walls, 0 ≤ w.value.dot u

theorem InsideWalls.push {walls : Array (Vec Number)} {w : Vec Number} (h : InsideWalls walls u)
    (last : 0 ≤ w.value.dot u) : InsideWalls (walls.push w) u :=
  fun v member => (Array.mem_push.1 member).elim (h v) (· ▸ last)

theorem InsideWalls.get {walls : Array (Vec Number)} (h : InsideWalls walls u) (i : Nat) :
    0 ≤ (walls.getD i 0).value.dot u := by
  unfold Array.getD
  split
  · exact h _ (Array.getElem_mem _)
  · exact le_of_same (Std.le_refl (0 : K)) (by rw [Vec.value_zero]; identity)

theorem Cover.check_sound {targets maps walls} {cover : Cover} (passes : cover.check targets maps walls)
    (inside : InsideWalls walls u) :
    ∃ target T map, targets target = some T ∧ InTriangle T.value ((maps map).value.apply u) := by
  induction cover generalizing walls with
  | cut wall front back first second =>
    simp only [check, Bool.and_eq_true] at passes
    rcases Std.le_total (a := 0) (b := wall.read.value.dot u) with sign | sign
    · exact first passes.1 (inside.push sign)
    · exact second passes.2 (inside.push (le_of_same sign (by rw [Vec.value_sub, Vec.value_zero]; identity)))
  | within target map reasons =>
    simp only [check, Option.any_eq_true, Option.bind_eq_some_iff, Bool.and_eq_true] at passes
    obtain ⟨sides, ⟨T, known, found⟩, ⟨first, second⟩, third⟩ := passes
    have follows {side : Vec Number} {i j k : Nat} : (∃ dual,
        Matrix.sides ⟨walls.getD i 0, walls.getD j 0, walls.getD k 0⟩ = some dual ∧
          (dual.apply side).testNonnegative) → 0 ≤ side.value.dot u := fun ⟨dual, found, test⟩ =>
      ((Matrix.inTriangle_iff found).2 (Matrix.value_apply side dual ▸ Vec.nonneg_of_test test)).nonneg
        ⟨inside.get i, inside.get j, inside.get k⟩
    refine ⟨target, T, map, known, (Matrix.inTriangle_iff found).2 ?_⟩
    rw [← Matrix.mul_apply, ← Matrix.value_mul]
    exact ⟨follows first, follows second, follows third⟩

variable {body : Body} {P : Vec K → Prop}

theorem IsInvariant.viewMap (invariant : IsInvariant body.points P) (sound : body.IsSound) (h : P u)
    (i : Nat) : P ((body.viewMap i).value.apply u) := by
  have image := invariant.image (sound.symmetry (i / 2)) h
  unfold Body.viewMap
  split
  · exact image
  · exact cast (congrArg P (by simp; identity)) (invariant.opposite image)

theorem IsInvariant.clip (invariant : IsInvariant body.points P) (sound : body.IsSound) (h : P u)
    (centre : Vec Number) : ∃ u, P u ∧ InsideWalls (body.clipping centre) u := by
  obtain ⟨u, h, nearest⟩ := invariant.exists_nearest sound.spans centre.value h
  refine ⟨u, h, fun wall member => ?_⟩
  obtain ⟨i, _, rfl⟩ := Array.mem_map.1 member
  obtain ⟨low, high⟩ := nearest _ (sound.symmetry (i / 2))
  unfold Body.viewMap
  split
  · exact le_of_same high (by simp; identity)
  · exact le_of_same low (by simp; identity)

end Rupert
