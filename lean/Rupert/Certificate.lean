import Rupert.Argument.Exclusion
/-!
# What it is for a certificate to be accepted

A certificate is a header and, for each goal in that, a patch with its trees. The trees are nearly all of a
file. Each is checked alone, so that a program can take them as they come.
-/
namespace Rupert

structure Header where
  roots : List RootData
  points : List (Vec Algebraic)
  /-- Each with one of the views that it is about. -/
  sampledClaims : List (Claim × Vec Algebraic)
  body : BodyData
  goals : Array Goal
  poses : List Pose
  exclusions : List Exclusion

def Header.claims (header : Header) : List Claim := header.sampledClaims.map (·.1)

section
variable [Roots]

/-- Whether the poses and exclusions bound the scale as the claim needs. -/
def Claim.follows (header : Header) (claim : Claim) : Bool :=
  let below (views : Views) (scale : Number) (test : Number → Bool) := isPositive scale &&
    header.poses.any fun pose => pose.views = views && test (.ofAlgebraic pose.scale - scale)
  let above (views : Views) (scale : Number) := header.exclusions.any fun exclusion =>
    exclusion.reason.views = views && isNonnegative (scale - .ofAlgebraic exclusion.scale)
  match claim with
  | rupert => below .all 1 isPositive
  | notRupert => above .all 1
  | passage views scale => below views (.ofAlgebraic scale) isPositive
  | noPassage views scale | nieuwlandAtMost views scale => above views (.ofAlgebraic scale)
  | nieuwlandAtLeast views scale => below views (.ofAlgebraic scale) isNonnegative
  | nieuwlandIs views scale => below views (.ofAlgebraic scale) isNonnegative && above views (.ofAlgebraic scale)

/-- Checks all but the roots and the patches. -/
def Header.check (header : Header) : Check :=
  let body := header.body.read
  header.body.check header.points >>
  each "claim" (fun (claim, sample) =>
    require (claim.views.testExist header.points sample) "its view is zero, or its cycle is no silhouette" >>
    require (claim.follows header) "no pose or exclusion reaches it") header.sampledClaims >>
  each "pose" (·.check header.points body) header.poses >>
  each "exclusion" (·.check header.points body header.goals) header.exclusions
end

def Header.checkRoots (header : Header) : Check :=
  each "root" (list := header.roots) fun own =>
    require (header.roots[0]?.all (own.check ·.root))
      (if !own.root.isIsolated then "its polynomial does not plainly rise or fall through zero in its interval"
        else if !own.digits.all own.root.hasDigits then "its digits are wrong"
        else "it does not have root 0 where it says")

@[instance_reducible] def Header.verifiedRoots (header : Header) (passes : header.checkRoots.Passes) : Roots where
  data := header.roots.toArray
  checked i own first listed leading := by
    simp only [List.getElem?_toArray] at listed leading
    simpa [leading] using Check.each_passes.1 passes own (List.mem_of_getElem? listed)

structure Header.IsAccepted (header : Header) : Prop where
  roots : header.checkRoots.Passes
  rest : letI := header.verifiedRoots roots; header.check.Passes
  patches : letI := header.verifiedRoots roots; ∀ goal ∈ header.goals.toList, goal.IsClosed header.body.read

end Rupert
