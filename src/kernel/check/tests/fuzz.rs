//! Damaged certificates, with their checksums made right again so that the damage is looked at.

use super::*;
use rand::RngExt;

#[test]
fn mutated_certificates_cause_no_panic_and_prove_no_falsehood() {
    const WORDS: [&str; 10] =
        ["0", "-", "/", " ", "null", "[]", "1/0", "99999999999999999999", "1e400", "4294967295"];
    let mut random = random(5);
    let files = [
        PASSAGE, BALANCED, NIEUWLAND, SLICE, DOMAIN, LAYER, FIELD, PIECES, INSERTED, TOUCH, CHORDS,
        SQUARES,
    ];
    let proofs = files.map(Proof::read);
    let [cube, tetrahedron, prism] =
        [5, 1, 11].map(|index| proofs[index].check().unwrap().account.vertices);
    for round in crate::fuzzing::rounds(300) {
        let Proof { statement, records } = &proofs[round % proofs.len()];
        let head = Record::Statement(Box::new(statement.clone()));
        let mut payloads: Vec<_> =
            [&head].into_iter().chain(records).chain([&Record::End {}]).map(payload).collect();
        for _ in 0..random.random_range(1..3) {
            let target = random.random_range(0..payloads.len() - 1);
            let bytes = &mut payloads[target];
            // Trees have most of the bytes, and the line before them most of the rules.
            let line = bytes.iter().position(|&byte| byte == b'\n').filter(|_| random.random());
            let at = random.random_range(0..line.map_or(bytes.len(), |end| end + 1));
            match random.random_range(0..6) {
                0 => bytes[at] = random.random(),
                1 => {
                    drop(bytes.splice(at..=at, WORDS[random.random_range(0..WORDS.len())].bytes()))
                }
                2 => drop(bytes.remove(at)),
                3 => bytes[at] = random.random_range(0..20),
                _ => {
                    let digit = bytes[at..].iter_mut().find(|byte| byte.is_ascii_digit());
                    digit.into_iter().for_each(|digit| *digit = random.random_range(b'0'..=b'9'));
                }
            }
        }
        if let Ok(conclusion) = conclusion(&framed(&payloads)) {
            // A scale that has a passage and one that has none, among the views of the claim.
            let (low, high) = match &conclusion.statement.hole_view {
                None if are_alike(&conclusion.vertices, &tetrahedron) => (1.0146, 1.0147),
                None if are_alike(&conclusion.vertices, &cube) => (1.0606, 1.0607),
                None if are_alike(&conclusion.vertices, &prism) => (1.2247, 1.2248),
                Some(view) if *view == vector([1; 3]) && are_alike(&conclusion.vertices, &cube) => {
                    (1.0352, 1.0353)
                }
                _ => (0.9999, f64::INFINITY),
            };
            let top = conclusion
                .touching
                .iter()
                .fold(conclusion.proved.lower_bound(), |a, b| a.max(b.clone()));
            let is_too_low = conclusion.is_closed() && conclusion.scale.to_f64() < low;
            assert!(!is_too_low && top.to_f64() < high, "round {round}");
        }
    }
}

/// Whether two lists, in fields that may differ, have the same points.
fn are_alike(ours: &[[Real; 3]], theirs: &[[Real; 3]]) -> bool {
    ours.iter()
        .map(crate::algebra::number::floats)
        .eq(theirs.iter().map(crate::algebra::number::floats))
}
