import Rupert.Argument.Cover
/-!
# Chords

At a passage, `μ` times the shadow of any chord of the plug is shorter than the solid's diameter. That
depends only on the view in the plug's own frame. So there is no passage if each such view, up to
symmetry, is in a triangle throughout which some chord is too long.
-/
namespace Rupert

section
variable {K : Type} [OrderedField K] {V : List (Vec K)} {μ ν D : K} {u : Vec K}

/-- Seen along `u`, every chord times `μ` has a squared length below `D`. -/
def AreChordsShort (V : List (Vec K)) (μ D : K) (u : Vec K) : Prop :=
  ∀ v ∈ V, ∀ w ∈ V, μ * μ * ((v - w).cross u).dot ((v - w).cross u) < D * u.dot u

theorem Matrix.IsOrthogonal.cross_square {g : Matrix K} (h : g.IsOrthogonal) (a b : Vec K) :
    ((g.apply a).cross (g.apply b)).dot ((g.apply a).cross (g.apply b)) = (a.cross b).dot (a.cross b) := by
  have lagrange (a b : Vec K) : (a.cross b).dot (a.cross b) = a.dot a * b.dot b - a.dot b * a.dot b := by identity
  rw [lagrange, lagrange, h, h, h]

theorem Matrix.apply_sub (g : Matrix K) (a b : Vec K) : g.apply (a - b) = g.apply a - g.apply b := by identity

theorem areChordsShort_invariant : IsInvariant V (AreChordsShort V μ D) where
  opposite short v first w second := lt_of_same (short v first w second) (by identity)
  image {g u} symmetry short v first w second := by
    have before := short _ (symmetry.back v first) _ (symmetry.back w second)
    rwa [← symmetry.orthogonal.cross_square, Matrix.apply_sub, symmetry.orthogonal.redo,
      symmetry.orthogonal.redo, ← symmetry.orthogonal u u] at before

theorem Passage.chords (passage : Passage V ν u) (positive : 0 ≤ μ) (large : μ ≤ ν) (long : 0 < D)
    (diameter : ∀ v ∈ V, ∀ w ∈ V, (v - w).dot (v - w) ≤ D) : ∃ u, AreChordsShort V μ D u := by
  obtain ⟨view, X, t, orthogonal, inside⟩ := passage
  refine ⟨X.transpose.apply u, fun v first w second => ?_⟩
  rw [← orthogonal.cross_square, orthogonal.redo, orthogonal.transpose u u, Matrix.apply_sub]
  have ahead := (inside v first).fits
  have behind := (inside w second).fits
  generalize X.apply v = a, X.apply w = b at *
  refine Std.lt_of_le_of_lt (le_of_same (mul_le_mul ((a - b).cross u).square_nonneg
    (square_le_square (a := μ) (b := ν) (by clear ahead behind inside diameter; grind) large)) ?_)
    (b := ν * ν * ((a - b).cross u).dot ((a - b).cross u)) ?_
  · grobner
  -- `n` is the shadow of the chord, times `ν |u|²`.
  obtain ⟨n, same⟩ : ∃ n, n = ν • u.cross ((a - b).cross u) := ⟨_, rfl⟩
  have length : n.dot n = u.dot u * (ν * ν * ((a - b).cross u).dot ((a - b).cross u)) := by rw [same]; identity
  rcases n.zero_or_pos with zero | nonzero
  · rw [zero, show (0 : Vec K).dot 0 = 0 by identity] at length
    exact lt_of_scaled (mul_pos view (mul_pos long view)) view (by clear same zero; grobner)
  obtain ⟨p, hp, front⟩ := ahead n nonzero (by rw [same]; identity)
  obtain ⟨r, hr, back⟩ := behind ((-1 : K) • n) (lt_of_same nonzero (by identity)) (by rw [same]; identity)
  have reach : n.dot n < n.dot (u.dot u • (p - r)) :=
    lt_of_same (mul_lt_mul view (Lean.Grind.OrderedAdd.add_lt_add front back)) (by rw [same]; identity)
  have bound : n.dot n < u.dot u * (D * u.dot u) := Std.lt_of_lt_of_le (Vec.square_lt reach)
    (le_of_same (mul_le_mul (square_nonneg (u.dot u)) (diameter p hp r hr)) (by identity))
  exact lt_of_mul_lt view (length ▸ bound)
end

/-- A triangle of views in the plug's frame, and the ends of a chord that is too long in it. -/
structure Chord where
  triangle : Matrix Algebraic
  (start finish : Nat)

structure Chords where
  squaredDiameter : Algebraic
  chords : List Chord
  centre : Vec Algebraic
  cover : Cover

variable [Roots]

/-- Whether no coefficient of `μ² |d × u|² − D |u|²` is negative. -/
def Chord.isLong (chord : Chord) (body : Body) (scale diameter : Number) : Bool :=
  let (d, T) := (body.vertex chord.start - body.vertex chord.finish, chord.triangle.read)
  let shadows : Matrix Number := ⟨d.cross T.x, d.cross T.y, d.cross T.z⟩
  let excess := (scale * scale) • (shadows * shadows.transpose) - diameter • (T * T.transpose)
  excess.x.testNonnegative && excess.y.testNonnegative && excess.z.testNonnegative

def Chords.check (data : Chords) (body : Body) (scale : Number) : Check :=
  let diameter := Number.ofAlgebraic data.squaredDiameter
  let targets := (data.chords.map (·.triangle.read)).toArray
  require (isNonnegative scale && isPositive diameter) "the scale or the diameter is not positive" >>
  require (body.vertices.all fun v => body.vertices.all fun w => isNonnegative (diameter - (v - w).dot (v - w)))
    "two vertices are further apart than the diameter" >>
  each "chord" (fun chord => require (chord.isLong body scale diameter) "it is too short") data.chords >>
  require (data.cover.check (targets[·]?) body.viewMap (body.clipping data.centre.read))
    "the triangles of the chords do not cover the views"

variable [Model]

theorem Chords.check_sound {data : Chords} {body : Body} {scale : Number} {ν : K} {u : Vec K}
    (sound : body.IsSound) (passes : (data.check body scale).Passes) (large : ⟦scale⟧ ≤ ν) :
    ¬ Passage body.points ν u := fun passage => by
  simp only [check, Check.andThen_passes, Check.each_passes, Check.require_passes, Bool.and_eq_true,
    Array.all_eq_true'] at passes
  obtain ⟨⟨positive, long⟩, diameter, chords, cover⟩ := passes
  generalize Number.ofAlgebraic data.squaredDiameter = D at *
  obtain ⟨u, short⟩ := passage.chords (nonneg_of_test positive) large (pos_of_test long) fun v first w second => by
    obtain ⟨v, hv, rfl⟩ := Body.mem_points.1 first
    obtain ⟨w, hw, rfl⟩ := Body.mem_points.1 second
    simpa using le_of_test (diameter v hv w hw)
  obtain ⟨u, short, clipped⟩ := areChordsShort_invariant.clip sound short data.centre.read
  obtain ⟨_, T, map, listed, a, weights, inside⟩ := Cover.check_sound cover clipped
  obtain ⟨chord, member, rfl⟩ := List.mem_map.1 (List.mem_toArray.1 (Array.mem_of_getElem? listed))
  replace short := areChordsShort_invariant.viewMap sound short map _ (Body.vertex_mem sound.nonempty chord.start)
    _ (Body.vertex_mem sound.nonempty chord.finish)
  have test := chords chord member
  simp only [Chord.isLong, Bool.and_eq_true] at test
  generalize defined : ((scale * scale) • _ - D • _ : Matrix Number) = excess at test
  have nonnegative : 0 ≤ a.dot (excess.value.apply a) := weights.dot
    ⟨(Vec.nonneg_of_test test.1.1).dot weights, (Vec.nonneg_of_test test.1.2).dot weights,
      (Vec.nonneg_of_test test.2).dot weights⟩
  refine Std.not_le.2 short (le_of_same nonnegative ?_)
  rw [inside, ← defined]
  simp only [Matrix.value_sub, Matrix.value_smul, Matrix.value_mul, Matrix.value_transpose, value_mul]
  simp only [Matrix.value_rows, Vec.value_cross, Vec.value_sub]
  clear defined inside short nonnegative
  generalize (body.vertex chord.start).value - (body.vertex chord.finish).value = d
  identity

end Rupert
