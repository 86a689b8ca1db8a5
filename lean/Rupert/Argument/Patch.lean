import Rupert.Argument.Anchor
/-!
# Layers and patches

A patch closes one triangle of views. Its layers come in turn, and each proves that no orientation is
**near** one of its anchors, which is to say within a rotation whose trace reaches the layer's threshold.
Later layers may use that. Every rotation has a trace of at least −1, so a layer with that threshold leaves
no orientation at all.
-/
namespace Rupert

structure Anchor where
  matrix : Matrix Algebraic
  /-- The triangles of its parts. -/
  triangles : List (Matrix Algebraic)
  /-- How they cover the patch's triangle, unless one of them is just that. -/
  cover : Option Cover

structure Layer where
  (width threshold : Algebraic)
  anchors : List Anchor

/-- The claim that a triangle of views has no passage at the scale `1 / shrink`, or above. -/
structure Goal where
  triangle : Matrix Algebraic
  shrink : Algebraic

structure Patch where
  /-- The weights of the corners in the probe. -/
  probe : Vec Algebraic
  layers : List Layer

variable [Roots]

def Anchor.covers (anchor : Anchor) (triangle : Matrix Number) : Bool :=
  match anchor.cover with
  | none => anchor.triangles.any (·.read.isEqual triangle)
  | some cover => triangle.sides.any fun sides =>
    let targets := (anchor.triangles.map Matrix.read).toArray
    cover.check (targets[·]?) (fun _ => 1) #[sides.x, sides.y, sides.z]

/-- What all layers of a patch share. -/
structure Stage where
  body : Body
  triangle : Matrix Number
  shrink : Number
  probe : Vec Number

abbrev Prior := List (Matrix Number × Number)

def Layer.matrices (layer : Layer) : List (Matrix Number) := layer.anchors.map (·.matrix.read)

def Layer.site (layer : Layer) (stage : Stage) (prior : Prior) (anchor : Anchor) : Site :=
  { stage with anchor := anchor.matrix.read, peers := layer.matrices, prior, width := .ofAlgebraic layer.width }

/-- Whether the cones hold all that is near. -/
def Layer.isWideEnough (layer : Layer) : Bool :=
  let (width, threshold) := (Number.ofAlgebraic layer.width, Number.ofAlgebraic layer.threshold)
  let three : Number := 1 + 1 + 1
  isPositive width && isPositive (three - threshold) &&
    isNonnegative ((threshold + 1) * (width * width) - three * (three - threshold) * ((1 - width) * (1 - width)))

def Layer.check (layer : Layer) (triangle : Matrix Number) : Check :=
  require layer.isWideEnough "its cones do not hold all that is near its anchors" >>
  each "anchor" (list := layer.anchors) fun anchor =>
    require anchor.matrix.read.testOrthogonal "it is not orthogonal" >>
    require (anchor.covers triangle) "its parts do not cover the triangle"

def Layer.asPrior (layer : Layer) : Prior := layer.matrices.map (·, .ofAlgebraic layer.threshold)

/-- Each anchor of the layers with each of its triangles. -/
def Stage.sites (stage : Stage) (prior : Prior) : List Layer → List (Site × Matrix Number)
  | [] => []
  | layer :: later =>
    (layer.anchors.flatMap fun anchor =>
      let site := layer.site stage prior anchor
      anchor.triangles.map (site, ·.read)) ++
    stage.sites (prior ++ layer.asPrior) later

def Patch.stage (patch : Patch) (body : Body) (goal : Goal) : Stage :=
  let triangle := goal.triangle.read
  ⟨body, triangle, .ofAlgebraic goal.shrink, triangle.transpose.apply patch.probe.read⟩

/-- Checks all but the trees. -/
def Patch.check (patch : Patch) (goal : Goal) : Check :=
  require (isPositive (Number.ofAlgebraic goal.shrink)) "its scale is not positive" >>
  require patch.probe.read.testNonnegative "its probe is outside its triangle" >>
  require ((patch.layers.flatMap Layer.asPrior).any fun (_, threshold) => isNonnegative (0 - 1 - threshold))
    "no layer answers for all orientations" >>
  each "layer" (·.check goal.triangle.read) patch.layers

/-- The checker has accepted a patch for this goal, and all its trees. -/
def Goal.IsClosed (goal : Goal) (body : Body) : Prop :=
  ∃ patch : Patch, (patch.check goal).Passes ∧
    ∀ part ∈ (patch.stage body goal).sites [] patch.layers, part.1.IsCleared part.2

variable [Model] {stage : Stage} {prior : Prior} {u t : Vec K} {Orientation : Matrix K → Prop}

theorem Anchor.covers_sound {anchor : Anchor} {triangle : Matrix Number} (covers : anchor.covers triangle)
    (inside : InTriangle triangle.value u) : ∃ part ∈ anchor.triangles, InTriangle part.read.value u := by
  unfold Anchor.covers at covers
  split at covers
  · obtain ⟨part, member, same⟩ := List.any_eq_true.1 covers
    exact ⟨part, member, Matrix.eq_of_test same ▸ inside⟩
  · obtain ⟨sides, found, passes⟩ := (Option.any_eq_true ..).1 covers
    obtain ⟨x, y, z⟩ := (Matrix.inTriangle_iff found).1 inside
    have empty : InsideWalls #[] u := by simp [InsideWalls]
    obtain ⟨_, T, _, listed, inside⟩ := Cover.check_sound passes (((empty.push x).push y).push z)
    obtain ⟨part, member, rfl⟩ := List.mem_map.1 (List.mem_toArray.1 (Array.mem_of_getElem? listed))
    exact ⟨part, member, by simpa [Matrix.one_apply] using inside⟩

/-- No rival of the layer ties with its anchor for all rotations at `u`, unless it does at the probe. -/
def Layer.AvoidsTies (layer : Layer) (stage : Stage) (u : Vec K) : Prop :=
  ∀ A ∈ layer.matrices, ∀ B ∈ layer.matrices, ∀ g ∈ 1 :: stage.body.symmetries.toList,
    let form := tieForm (A * g * B.transpose).value
    stage.probe.value.dot (form.apply stage.probe.value) ≠ 0 → u.dot (form.apply u) ≠ 0

/-- What the proof supposes of a patch. -/
structure Stage.Supposes (stage : Stage) (u t : Vec K) (Orientation : Matrix K → Prop) : Prop where
  body : stage.body.IsSound
  shrink : 0 ≤ ⟦stage.shrink⟧
  scene : Scene stage.body.points ⟦stage.shrink⟧ u t Orientation
  inside : InTriangle stage.triangle.value u
  edges : SeesEdges stage.body.points stage.probe.value u

def Prior.AreFar (prior : Prior) (Orientation : Matrix K → Prop) : Prop :=
  ∀ B ∈ prior, B.1.value.IsOrthogonal ∧ IsFar Orientation B.1.value ⟦B.2⟧

theorem Layer.near_of_trace {layer : Layer} (wide : layer.isWideEnough) {q : Quaternion K} {R : Matrix K}
    (of : q.Of R) (near : layer.threshold.value θ ≤ R.trace) :
    let width := layer.width.value θ
    0 < width ∧ 3 * ((1 - width) * (1 - width)) * q.imaginary.dot q.imaginary ≤ width * width * (q.w * q.w) := by
  simp only [isWideEnough, Bool.and_eq_true] at wide
  have positive := pos_of_test wide.1.1
  have below := pos_of_test wide.1.2
  have enough := mul_le_mul q.imaginary.square_nonneg (le_of_test wide.2)
  simp only [value_ofAlgebraic, value_add, value_sub, value_mul, value_one] at positive below enough
  have trace := of.trace
  replace near := mul_le_mul (square_nonneg (layer.width.value θ)) (mul_le_mul q.square_nonneg near)
  refine ⟨positive, le_of_scaled (Lean.Grind.OrderedAdd.add_le_add enough near) below ?_⟩
  generalize R.trace = sum at *
  coordinates at trace
  identity

theorem Layer.check_sound {layer : Layer} (passes : (layer.check stage.triangle).Passes)
    (cleared : ∀ anchor ∈ layer.anchors, ∀ part ∈ anchor.triangles,
      (layer.site stage prior anchor).IsCleared part.read)
    (h : stage.Supposes u t Orientation) (far : prior.AreFar Orientation) (ties : layer.AvoidsTies stage u) :
    ∀ A ∈ layer.matrices, A.value.IsOrthogonal ∧ IsFar Orientation A.value (layer.threshold.value θ) := by
  simp only [check, Check.andThen_passes, Check.each_passes, Check.require_passes] at passes
  obtain ⟨wide, anchors⟩ := passes
  have orthogonal : ∀ A ∈ layer.matrices, A.value.IsOrthogonal :=
    List.forall_mem_map.2 fun anchor member => Matrix.orthogonal_of_test (anchors anchor member).1
  refine fun A listed => ⟨orthogonal A listed, fun R₀ rotation₀ orientation₀ => Std.not_le.1 fun near => ?_⟩
  -- Of all pairs of an anchor and a rotation, take the one with the largest trace.
  obtain ⟨list, complete⟩ := h.scene.finite
  let pairs := layer.matrices.flatMap fun B => list.map fun X => (B, X * B.value.transpose)
  have paired {B R} (listed : B ∈ layer.matrices) (orientation : Orientation (R * B.value)) : (B, R) ∈ pairs :=
    List.mem_flatMap.2 ⟨B, listed, List.mem_map.2 ⟨_, complete _ orientation, by
      rw [Matrix.mul_assoc, show B.value * B.value.transpose = 1 from
        Matrix.isOrthogonal_iff.1 (orthogonal B listed).transpose, Matrix.mul_one]⟩⟩
  obtain ⟨⟨B, R⟩, -, ⟨member, rotation, orientation⟩, best⟩ := exists_largest (·.2.trace)
    (fun pair => pair.1 ∈ layer.matrices ∧ pair.2.IsRotation ∧ Orientation (pair.2 * pair.1.value)) pairs
    ⟨(A, R₀), paired listed orientation₀, listed, rotation₀, orientation₀⟩
  replace best (C) (listed : C ∈ layer.matrices) (R' : Matrix K) (rotation : R'.IsRotation)
      (orientation : Orientation (R' * C.value)) : R'.trace ≤ R.trace :=
    best (C, R') (paired listed orientation) ⟨listed, rotation, orientation⟩
  obtain ⟨anchor, own, rfl⟩ := List.mem_map.1 member
  obtain ⟨part, inAnchor, inside⟩ := Anchor.covers_sound (anchors anchor own).2 h.inside
  obtain ⟨q, of, forward⟩ := rotation.exists_quaternion
  obtain ⟨positive, near⟩ := near_of_trace wide of (le_trans near (best A listed R₀ rotation₀ orientation₀))
  have supposes : (layer.site stage prior anchor).Supposes u t Orientation R :=
    ⟨h.body, h.scene, h.shrink, orthogonal _ member, rotation, orientation,
      fun C listed => ⟨orthogonal C listed, best C listed⟩, far, h.edges,
      fun C listed i => ties _ member C listed (stage.body.symmetry i) (by
        simp only [Body.symmetry, Array.getD_eq_getD_getElem?]
        grind)⟩
  rw [← value_ofAlgebraic] at positive near
  exact (cleared anchor own part inAnchor).excludes supposes inside positive of forward near

/-- Some orientation is a rotation from any anchor, by fact 1, and its trace is at least −1. -/
theorem Scene.not_far {V s} {A : Matrix K} (scene : Scene V s u t Orientation) (anchor : A.IsOrthogonal)
    {threshold : K} (far : IsFar Orientation A threshold) : -1 < threshold := by
  obtain ⟨X, orientation, det⟩ : ∃ X, Orientation X ∧ (X * A.transpose).det = 1 := by
    obtain ⟨X, orientation⟩ := scene.some
    have square := ((scene.orthogonal orientation).mul anchor.transpose).det_square
    by_cases proper : (X * A.transpose).det = 1
    · exact ⟨X, orientation, proper⟩
    · refine ⟨_, scene.mirror orientation, ?_⟩
      rw [Matrix.mul_assoc, Matrix.det_mul, mirror_det scene.view]
      generalize (X * A.transpose).det = d at *
      have := Lean.Grind.Field.mul_inv_cancel (a := d - 1) fun _ => proper (by grobner)
      grobner
  have rotation : (X * A.transpose).IsRotation := ⟨(scene.orthogonal orientation).mul anchor.transpose, det⟩
  obtain ⟨q, of, -⟩ := rotation.exists_quaternion
  have trace := of.trace
  exact Std.lt_of_le_of_lt (le_of_scaled (square_nonneg (2 * q.w)) of.nonzero (by grobner))
    (far _ rotation (by rwa [Matrix.mul_assoc, Matrix.isOrthogonal_iff.1 anchor, Matrix.mul_one]))

theorem layers_areFar {layers : List Layer} (passes : ∀ layer ∈ layers, (layer.check stage.triangle).Passes)
    (cleared : ∀ part ∈ stage.sites prior layers, part.1.IsCleared part.2) (h : stage.Supposes u t Orientation)
    (far : prior.AreFar Orientation) (ties : ∀ layer ∈ layers, layer.AvoidsTies stage u) :
    Prior.AreFar (prior ++ layers.flatMap Layer.asPrior) Orientation := by
  induction layers generalizing prior with
  | nil => simpa using far
  | cons layer later ih =>
    rw [List.forall_mem_cons] at ties passes
    rw [Stage.sites, List.forall_mem_append] at cleared
    have own := Layer.check_sound passes.1 (fun anchor listed part member =>
      cleared.1 (_, _) (List.mem_flatMap.2 ⟨anchor, listed, List.mem_map_of_mem member⟩)) h far ties.1
    rw [List.flatMap_cons, ← List.append_assoc]
    exact ih passes.2 cleared.2 (List.forall_mem_append.2 ⟨far, List.forall_mem_map.2 (by simpa using own)⟩) ties.2

def Goal.Holds (goal : Goal) (V : List (Vec K)) : Prop :=
  0 < goal.shrink.value θ ∧
    ∀ u μ, InTriangle goal.triangle.read.value u → 1 ≤ μ * goal.shrink.value θ → ¬ Passage V μ u

theorem Goal.IsClosed.holds {body : Body} {goal : Goal} (closed : goal.IsClosed body) (sound : body.IsSound) :
    goal.Holds body.points := by
  obtain ⟨patch, passes, cleared⟩ := closed
  simp only [Patch.check, Check.andThen_passes, Check.each_passes, Check.require_passes, List.any_eq_true] at passes
  obtain ⟨positive, weights, ⟨outer, listed, low⟩, layers⟩ := passes
  replace positive := pos_of_test positive
  replace weights := Vec.nonneg_of_test weights
  rw [Goal.Holds, ← value_ofAlgebraic]
  refine ⟨positive, fun u μ ⟨a, views, inside⟩ large ⟨view, X, t, orthogonal, hidden⟩ => ?_⟩
  -- Move the view a little towards the probe.
  let stage := patch.stage body goal
  let probe := stage.probe.value
  have nonzero : ForSmall fun ε : K => 0 < (u + ε • probe).dot (u + ε • probe) :=
    .lt (.constant 0) (by polynomial) (lt_of_same view (by identity))
  have fits := ForSmall.all fun p member => (hidden p member).nearby probe
  have ties : ForSmall fun ε : K => ∀ layer ∈ patch.layers, layer.AvoidsTies stage (u + ε • probe) :=
    .all fun _ _ => .all fun _ _ => .all fun _ _ => .all fun _ _ => .given (ForSmall.form_ne_zero _ u)
  obtain ⟨ε, small, nonzero, fits, ties, edges⟩ :=
    (nonzero.and (fits.and (ties.and (seesEdges_nearby body.points probe u)))).some
  obtain ⟨t, fits⟩ := fits_shrunk sound.surrounds.centre positive large fits
  obtain ⟨t, Orientation, scene⟩ := exists_scene sound.spans nonzero orthogonal fits
  have more {x y : K} (hx : 0 ≤ x) (hy : 0 ≤ y) := add_nonneg hx (mul_nonneg (le_of_lt small) hy)
  have inside : InTriangle goal.triangle.read.value (u + ε • probe) :=
    ⟨a + ε • patch.probe.read.value,
      ⟨more views.1 weights.1, more views.2.1 weights.2.1, more views.2.2 weights.2.2⟩, by
      simp only [inside, probe, stage, Patch.stage, Matrix.value_apply, Matrix.value_transpose]
      identity⟩
  obtain ⟨anchor, far⟩ := layers_areFar (stage := stage) layers cleared
    ⟨sound, le_of_lt positive, scene, inside, edges⟩ nofun ties outer listed
  exact Std.not_le.2 (scene.not_far anchor far) (le_of_same (le_of_test low) (by simp; grobner))

end Rupert
