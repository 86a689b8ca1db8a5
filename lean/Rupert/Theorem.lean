import Rupert.Certificate
/-!
# Whatever the checker accepts is true

`accepted_is_true` is the main theorem. It assumes the certificate's roots, and `roots_are_isolated` shows
that the reals have them, and in just one way.
-/
namespace Rupert

theorem Claim.follows_sound [Roots] [Model] {header : Header} {claim : Claim}
    (poses : ∀ pose ∈ header.poses, NieuwlandAtLeast (solidOf header.points)
      (pose.views.Has θ (solidOf header.points)) (pose.scale.value θ))
    (exclusions : ∀ exclusion ∈ header.exclusions, ∀ ν, exclusion.scale.value θ ≤ ν →
      ¬ HasPassage (solidOf header.points) (exclusion.reason.views.Has θ (solidOf header.points)) ν)
    (exist : claim.views.Exist θ (solidOf header.points)) (follows : claim.follows header) :
    claim.Holds θ header.points := by
  refine ⟨exist, ?_⟩
  let V := solidOf header.points
  have strictlyBelow {views : Views} {scale : Number} : (isPositive scale ∧ ∃ pose ∈ header.poses,
      pose.views = views ∧ isPositive (.ofAlgebraic pose.scale - scale)) → HasPassage V (views.Has θ V) ⟦scale⟧ := by
    rintro ⟨positive, pose, member, rfl, test⟩
    exact (poses pose member).2 _ (pos_of_test positive) (lt_of_same (pos_of_test test) (by simp; grobner))
  have below {views : Views} {scale : Algebraic} : (isPositive (Number.ofAlgebraic scale) ∧ ∃ pose ∈ header.poses,
      pose.views = views ∧ isNonnegative (Number.ofAlgebraic pose.scale - .ofAlgebraic scale)) →
      NieuwlandAtLeast V (views.Has θ V) (scale.value θ) := by
    rintro ⟨positive, pose, member, rfl, test⟩
    exact ⟨by simpa using pos_of_test positive, fun ν low high =>
      (poses pose member).2 ν low (Std.lt_of_lt_of_le high (by simpa using le_of_test test))⟩
  have above {views : Views} {scale : Number} {ν : K} : (∃ exclusion ∈ header.exclusions,
      exclusion.reason.views = views ∧ isNonnegative (scale - .ofAlgebraic exclusion.scale)) → ⟦scale⟧ ≤ ν →
      ¬ HasPassage V (views.Has θ V) ν := by
    rintro ⟨exclusion, member, rfl, test⟩ large
    exact exclusions exclusion member ν (le_trans (by simpa using le_of_test test) large)
  cases claim <;> simp only [Claim.follows, Bool.and_eq_true, List.any_eq_true, decide_eq_true_eq] at follows
  case rupert => exact (value_one (α := Number) ▸ strictlyBelow follows : HasPassage V _ 1)
  case notRupert => exact above follows (Std.le_of_eq value_one)
  case passage scale => exact (value_ofAlgebraic scale ▸ strictlyBelow follows : HasPassage V _ (scale.value θ))
  case noPassage => exact above follows (Std.le_of_eq (value_ofAlgebraic _))
  case nieuwlandAtLeast => exact below follows
  case nieuwlandAtMost => exact fun ν less => above follows (by simpa using le_of_lt less)
  case nieuwlandIs => exact ⟨below follows.1, fun ν less => above follows.2 (by simpa using le_of_lt less)⟩

/-- In every ordered field that has the certificate's roots, each of its claims is true of its points. -/
theorem accepted_is_true {header : Header} (accepted : header.IsAccepted) (K : Type) [OrderedField K]
    (θ : Nat → K) (areRoots : AreRoots (header.roots.map (·.root)) θ) :
    ∀ claim ∈ header.claims, claim.Holds θ header.points := by
  letI := header.verifiedRoots accepted.roots
  letI : Model := ⟨K, θ, areRoots⟩
  have passes := accepted.rest
  simp only [Header.check, Check.andThen_passes, Check.each_passes, Check.require_passes] at passes
  obtain ⟨body, claims, poses, exclusions⟩ := passes
  have closed : ∀ goal ∈ header.goals, goal.Holds header.body.read.points := fun goal member =>
    (accepted.patches goal (Array.mem_toList_iff.2 member)).holds (BodyData.check_sound body)
  exact List.forall_mem_map.2 fun claim member =>
    Claim.follows_sound (fun pose listed => Pose.check_sound body (poses pose listed))
      (fun exclusion listed _ => Exclusion.check_sound body closed (exclusions exclusion listed))
      (Views.testExist_sound (claims claim member).1) (claims claim member).2

/-- Each of the certificate's polynomials changes sign on its interval, and has at most one root there. -/
theorem roots_are_isolated {header : Header} (accepted : header.IsAccepted) (K : Type) [OrderedField K] :
    ∀ data ∈ header.roots, data.root.ChangesSign K ∧ ∀ x y : K, data.root.Is x → data.root.Is y → x = y := by
  intro data member
  have passes := Check.require_passes.1 (Check.each_passes.1 accepted.roots data member)
  rw [List.getElem?_eq_getElem (List.length_pos_of_mem member)] at passes
  simp only [Option.all_some, RootData.check, Bool.and_eq_true] at passes
  have below {x y : K} (hx : data.root.Is x) (hy : data.root.Is y) : x ≤ y :=
    Root.le_of_value_le passes.1.1 hx.2 hy.2 (Std.le_of_eq (hx.rising.trans hy.rising.symm))
  exact ⟨Root.changesSign passes.1.1, fun x y hx hy => Std.le_antisymm (below hx hy) (below hy hx)⟩

end Rupert
