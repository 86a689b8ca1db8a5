import Rupert.Argument.Silhouette
/-!
# Poses

A pose is verified with touching allowed: the shadow of each plug vertex lies in that of a triangle of hole
vertices. It is then a passage at every smaller scale. A passage of the certificate has room to spare, so it
is such a pose at a slightly larger scale.
-/
namespace Rupert

structure Pose where
  /-- The views that it is to count for. -/
  views : Views
  scale : Algebraic
  view : Vec Algebraic
  turn : Matrix Algebraic
  shift : Vec Algebraic
  /-- For each plug vertex, three hole vertices, counter-clockwise around it. -/
  triangles : List (Vec Nat)

variable [Roots]

/-- Whether the shadow of `x` is in that of the triangle. -/
def isHidden (u x a b c : Vec Number) : Bool :=
  let (a, b, c) := (a - x, b - x, c - x)
  let areas : Vec Number := ⟨u.dot (b.cross c), u.dot (c.cross a), u.dot (a.cross b)⟩
  areas.testNonnegative && isPositive (areas.x + areas.y + areas.z)

def Pose.check (pose : Pose) (points : List (Vec Algebraic)) (body : Body) : Check :=
  let (scale, u, turn, shift) := (Number.ofAlgebraic pose.scale, pose.view.read, pose.turn.read, pose.shift.read)
  let triangles := pose.triangles.toArray
  require (isPositive scale && isPositive (u.dot u)) "its scale is not positive, or its view is zero" >>
  require (turn.testOrthogonal && isZero (turn.det - 1)) "its turn is not a rotation" >>
  require (pose.views.testHas points pose.view) "its view is not one of those in question" >>
  each "vertex" (list := List.range body.vertices.size) fun i =>
    require (triangles[i]?.any fun corners => isHidden u (scale • turn.apply (body.vertex i) + shift)
      (body.vertex corners.x) (body.vertex corners.y) (body.vertex corners.z)) "it sticks out"

variable [Model]

theorem isHidden_sound {V : List (Vec K)} {u x a b c : Vec Number} (hidden : isHidden u x a b c)
    (ha : a.value ∈ V) (hb : b.value ∈ V) (hc : c.value ∈ V) : ∃ s : K, Hull V (x.value + s • u.value) := by
  simp only [isHidden, Vec.testNonnegative, Bool.and_eq_true] at hidden
  obtain ⟨⟨⟨first, second⟩, third⟩, positive⟩ := hidden
  replace positive := pos_of_test positive
  rw [value_add, value_add] at positive
  have hull := ((((Hull.point ha).weighs (nonneg_of_test first)).add
    ((Hull.point hb).weighs (nonneg_of_test second))).add
    ((Hull.point hc).weighs (nonneg_of_test third))).hull positive
  have inverse := mul_inv positive
  generalize (_ : K)⁻¹ = share at hull inverse
  refine ⟨share * Matrix.det ⟨a.value - x.value, b.value - x.value, c.value - x.value⟩, hull.congr ?_⟩
  simp only [Vec.value_dot, Vec.value_cross, Vec.value_sub] at inverse ⊢
  coordinates at inverse
  identity

theorem Pose.check_sound {pose : Pose} {points : List (Vec Algebraic)} {data : BodyData}
    (body : (data.check points).Passes) (passes : (pose.check points data.read).Passes) :
    NieuwlandAtLeast (solidOf points) (pose.views.Has θ (solidOf points)) (pose.scale.value θ) := by
  have sound := BodyData.check_sound body
  simp only [check, Check.andThen_passes, Check.each_passes, Check.require_passes, Bool.and_eq_true,
    Option.any_eq_true, List.mem_range] at passes
  obtain ⟨⟨scale, view⟩, ⟨orthogonal, det⟩, among, vertices⟩ := passes
  replace scale : 0 < pose.scale.value θ := by simpa using pos_of_test scale
  refine ⟨scale, fun ν positive less => ?_⟩
  have inverse := mul_inv scale
  have inside : ∀ p ∈ data.read.points, InsideShadow data.read.points pose.view.read.value
      (ν • pose.turn.read.value.apply p + (ν * (pose.scale.value θ)⁻¹) • pose.shift.read.value) := fun p member => by
    obtain ⟨i, bound, rfl⟩ := Body.exists_index member
    obtain ⟨corners, -, hidden⟩ := vertices i bound
    have vertex := Body.vertex_mem sound.nonempty
    obtain ⟨s, touches⟩ := isHidden_sound hidden (vertex _) (vertex _) (vertex _)
    refine (sound.surrounds.inside (k := ν * (pose.scale.value θ)⁻¹) touches
      (le_of_lt (mul_pos positive (inv_pos scale))) (lt_of_scaled less scale (by grobner))).congr ?_
    simp only [Vec.value_add, Vec.value_smul, Matrix.value_apply, value_ofAlgebraic]
    identity
  -- Back from the centred copy to the statement's points.
  obtain ⟨c, m, factor, copy⟩ := BodyData.check_copy body
  obtain ⟨t, inside⟩ := inside_of_moved (-c⁻¹ • m) (inv_pos factor) inside
  have back : data.read.points.map (c⁻¹ • · + -c⁻¹ • m) = solidOf points := by
    rw [copy, List.map_map]
    refine (List.map_congr_left fun p _ => ?_).trans (List.map_id _)
    have := mul_inv factor
    simp only [Function.comp, id]
    clear copy
    identity
  exact ⟨_, t, _, Views.testHas_sound among, Vec.value_dot (α := Number) .. ▸ pos_of_test view,
    ⟨Matrix.orthogonal_of_test orthogonal, by simpa using eq_of_test det⟩, back ▸ inside⟩

end Rupert
