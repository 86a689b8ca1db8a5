//! Plays the games of one region, the cheapest first, and writes the leaf of a win.

use super::game::{Board, Game, Hint, Mixture, Table};
use super::loss::Loss;
use super::rounding::Rounder;
use super::tuning::LEADS;
use crate::prove::technique::LeafKind;

/// Why a game gave no leaf.
pub enum Failure {
    Lost(Loss),
    /// It was won, but no rounding of its weights obeys the checker's rule.
    NotRounded,
}

impl Failure {
    pub fn loss(&self) -> Option<Loss> {
        if let Self::Lost(loss) = self { Some(*loss) } else { None }
    }
}

/// One thread's buffers for playing games, which it uses again from region to region.
pub struct Player {
    corners: Table<16>,
    constant: Table<32>,
    linear: Table<72>,
    rounder: Rounder,
}

impl Player {
    pub fn new(is_central: bool) -> Self {
        Self {
            corners: Table::new(is_central),
            constant: Table::new(is_central),
            linear: Table::new(is_central),
            rounder: Rounder::default(),
        }
    }

    /// Writes an ordinary leaf to `out`, or says where the region is hard.
    #[inline(always)]
    pub fn try_leaf(
        &mut self,
        board: &Board,
        hint: &mut Hint,
        out: &mut Vec<u8>,
    ) -> Result<(), Loss> {
        let techniques = board.scene.setting.techniques;
        let mut played =
            techniques.leaf(LeafKind::CornerGame, || corner_game(self, board, hint, out));
        if matches!(played, Err(Failure::NotRounded)) {
            played = techniques.leaf(LeafKind::FullGame, || self.full_game(board, hint, out));
        }
        played.map_err(|failure| failure.loss().unwrap_or(Loss::UNIFORM))
    }

    /// Plays on all the coefficients of the gaps, and writes the leaf to `out`.
    pub fn full_game(
        &mut self,
        board: &Board,
        hint: &mut Hint,
        out: &mut Vec<u8>,
    ) -> Result<(), Failure> {
        full_game(self, board, hint, out)
    }

    /// Our best mixture in the last game.
    pub fn mixture(&self) -> &Mixture {
        &self.rounder.mixture
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn corner_game(
    player: &mut Player,
    board: &Board<'_>,
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    play::<16, 16>(board, &mut player.corners, &mut player.rounder, hint, out)
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn full_game(
    player: &mut Player,
    board: &Board<'_>,
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    match board.scene.setting.body.is_central {
        true => play::<32, 32>(board, &mut player.constant, &mut player.rounder, hint, out),
        false => play::<32, 72>(board, &mut player.linear, &mut player.rounder, hint, out),
    }
}

#[inline(always)]
fn play<const M: usize, const L: usize>(
    board: &Board,
    table: &mut Table<L>,
    rounder: &mut Rounder,
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    let mut game = Game::<M, L>::new(*board, table, hint);
    for lead in LEADS {
        let played = game.play(lead, &mut rounder.mixture, hint);
        hint.learn(&rounder.mixture);
        played.map_err(Failure::Lost)?;
        if rounder.write(board, Game::<M, L>::IS_LINEAR, out) {
            return Ok(());
        }
    }
    Err(Failure::NotRounded)
}
