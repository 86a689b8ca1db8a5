import Rupert.Argument.Chords
import Rupert.Argument.Patch
import Rupert.Argument.Pose
/-!
# From triangles to the views in question

The goals of the patches are triangles with no passage. An **exclusion** shows that they hold an image of
every view in question: of one view, of those with one silhouette, or of all.
-/
namespace Rupert

inductive Reason
  /-- The view is `factor` times the first corner of a goal. -/
  | slice (view : Vec Algebraic) (goal : Nat) (factor : Algebraic)
  /-- Each wall is an edge of the cycle, by its number, and a point that is not outside that edge. -/
  | silhouette (cycle : List Nat) (walls : List (Nat × Nat)) (cover : Cover)
  /-- The cover is of the views nearest to `centre`. -/
  | everywhere (centre : Vec Algebraic) (cover : Cover)
  | chords (chords : Chords)

def Reason.views : Reason → Views
  | slice view _ _ => .along view
  | silhouette cycle _ _ => .withSilhouette cycle
  | everywhere _ _ | chords _ => .all

/-- Evidence that some views have no passage at `scale`, or above. -/
structure Exclusion where
  scale : Algebraic
  reason : Reason

variable [Roots]

/-- The triangle of a goal, if that is closed at this scale. -/
def closedTriangle (goals : Array Goal) (scale : Number) (i : Nat) : Option (Matrix Number) := do
  let goal ← goals[i]?
  if isNonnegative (scale * .ofAlgebraic goal.shrink - 1) then some goal.triangle.read else none

def silhouetteWall (points : List (Vec Algebraic)) (cycle : List Nat) (wall : Nat × Nat) : Option (Vec Number) := do
  let edge ← (cycle.zip cycle.rotateLeft)[wall.1]?
  let v ← points[edge.1]?
  let w ← points[edge.2]?
  let p ← points[wall.2]?
  some ((w.read - v.read).cross (p.read - v.read))

def Exclusion.check (exclusion : Exclusion) (points : List (Vec Algebraic)) (body : Body) (goals : Array Goal) :
    Check :=
  let scale := Number.ofAlgebraic exclusion.scale
  let targets := closedTriangle goals scale
  let uncovered := "the triangles that are closed at its scale do not cover its views"
  match exclusion.reason with
  | .slice view goal factor =>
    let factor := Number.ofAlgebraic factor
    require (isNonnegative factor && (targets goal).any fun T => view.read.isEqual (factor • T.x)) uncovered
  | .silhouette cycle walls cover =>
    require (cover.check targets body.viewMap (walls.filterMap (silhouetteWall points cycle)).toArray) uncovered
  | .everywhere centre cover => require (cover.check targets body.viewMap (body.clipping centre.read)) uncovered
  | .chords chords => chords.check body scale

variable [Model] {points : List (Vec Algebraic)} {goals : Array Goal} {u : Vec K} {ν : K}

theorem closedTriangle_sound {V : List (Vec K)} {scale : Number} {i : Nat} {T : Matrix Number}
    (closed : ∀ goal ∈ goals, goal.Holds V) (found : closedTriangle goals scale i = some T)
    (large : ⟦scale⟧ ≤ ν) (inside : InTriangle T.value u) : ¬ Passage V ν u := by
  simp only [closedTriangle, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.ite_none_right_eq_some,
    Option.some.injEq] at found
  obtain ⟨goal, listed, test, rfl⟩ := found
  obtain ⟨positive, excludes⟩ := closed goal (Array.mem_of_getElem? listed)
  exact excludes u ν inside (le_trans (b := ⟦scale⟧ * goal.shrink.value θ) (by simpa using le_of_test test)
    (le_of_same (mul_le_mul (le_of_lt positive) large) (by grobner)))

theorem silhouetteWall_sound {cycle : List Nat} {wall : Nat × Nat} {normal : Vec Number}
    (outline : HasSilhouette (solidOf points) cycle u) (found : silhouetteWall points cycle wall = some normal) :
    0 ≤ normal.value.dot u := by
  simp only [silhouetteWall, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.some.injEq] at found
  obtain ⟨edge, listed, v, first, w, second, p, third, rfl⟩ := found
  have behind := outline edge (List.mem_of_getElem? listed) v.read.value (by simp [solidOf, first])
    w.read.value (by simp [solidOf, second]) p.read.value
    (Vec.value_read p ▸ List.mem_map_of_mem (List.mem_of_getElem? third))
  exact le_of_same behind (by rw [Vec.value_cross, Vec.value_sub, Vec.value_sub]; identity)

theorem Exclusion.check_sound {exclusion : Exclusion} {data : BodyData} (body : (data.check points).Passes)
    (closed : ∀ goal ∈ goals, goal.Holds data.read.points)
    (passes : (exclusion.check points data.read goals).Passes) (large : exclusion.scale.value θ ≤ ν) :
    ¬ HasPassage (solidOf points) (exclusion.reason.views.Has θ (solidOf points)) ν := by
  rintro ⟨u, t, X, among, view, rotation, inside⟩
  have sound := BodyData.check_sound body
  have passage : Passage data.read.points ν u := by
    obtain ⟨c, m, factor, copy⟩ := BodyData.check_copy body
    obtain ⟨t, moved⟩ := inside_of_moved m factor inside
    exact ⟨view, X, t, rotation.1, copy ▸ moved⟩
  rw [← value_ofAlgebraic] at large
  have covered {cover : Cover} {walls u} (passage : Passage data.read.points ν u) (inside : InsideWalls walls u)
      (passes : cover.check (closedTriangle goals (.ofAlgebraic exclusion.scale)) data.read.viewMap walls) : False := by
    obtain ⟨_, T, map, found, inside⟩ := Cover.check_sound passes inside
    exact closedTriangle_sound closed found large inside (passage_invariant.viewMap sound passage map)
  obtain ⟨scale, reason⟩ := exclusion
  cases reason <;> simp only [check, Check.require_passes, Bool.and_eq_true, Option.any_eq_true] at passes
  case slice direction goal factor =>
    obtain ⟨weight, T, found, same⟩ := passes
    refine closedTriangle_sound closed found large
      ⟨⟨⟦Number.ofAlgebraic factor⟧, 0, 0⟩, ⟨nonneg_of_test weight, Std.le_refl _, Std.le_refl _⟩, ?_⟩ passage
    rw [show u = _ from among, ← Vec.value_read, Vec.eq_of_test same, Vec.value_smul, Matrix.value_rows]
    identity
  case silhouette cycle walls cover =>
    refine covered passage (fun normal member => ?_) passes
    obtain ⟨wall, -, found⟩ := List.mem_filterMap.1 (List.mem_toArray.1 member)
    exact silhouetteWall_sound among found
  case everywhere centre cover =>
    obtain ⟨u, passage, clipped⟩ := passage_invariant.clip sound passage centre.read
    exact covered passage clipped passes
  case chords chords => exact Chords.check_sound sound passes large passage

end Rupert
