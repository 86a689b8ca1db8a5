//! The file: its frames, their packing, and its version.

use super::*;
use crate::kernel::certificate::Piece;
use miniz_oxide::deflate::compress_to_vec;

#[test]
fn a_patch_has_a_limited_number_of_trees() {
    let is_read = |count| {
        let mut proof = Proof::read(BALANCED);
        *proof.patch().1 = vec![Vec::new(); count];
        let mut writer = Writer::new(Vec::new()).unwrap();
        writer.write(&proof.records[1]).unwrap();
        Reader::new(&writer.stream()[..]).unwrap().read().is_ok()
    };
    assert!(is_read(tree::MOST_TREES) && !is_read(tree::MOST_TREES + 1));
}

#[test]
fn a_cut_or_damaged_file_is_rejected() {
    assert!(conclusion(PASSAGE).is_ok());
    for position in 0..PASSAGE.len() {
        let mut damaged = PASSAGE.to_vec();
        damaged[position] ^= 1;
        assert!(conclusion(&PASSAGE[..position]).is_err() && conclusion(&damaged).is_err());
    }
}

fn packed(payload: &[u8]) -> Vec<u8> {
    [&[0], &compress_to_vec(payload, 6)[..]].concat()
}

#[test]
fn a_frame_unpacks_once_and_to_at_most_64_times_its_length() {
    let is_read = |payload: Vec<u8>| Reader::new(&framed(&[payload])[..]).unwrap().read().is_ok();
    let padded = |spaces: usize| format!("{}{{\"end\":{{}}}}\n", " ".repeat(spaces)).into_bytes();
    let mut outcomes = [0, 0];
    for plain in (1000..3000).map(padded) {
        let fits = plain.len() <= 64 * packed(&plain).len();
        assert_eq!(is_read(packed(&plain)), fits);
        outcomes[usize::from(fits)] += 1;
    }
    assert!(!outcomes.contains(&0));
    let whole = packed(&padded(0));
    assert!(!is_read(packed(&whole)) && !is_read(whole[..whole.len() - 1].into()));
    assert!(!is_read(vec![0]) && !is_read(Vec::new()) && is_read(whole));
}

#[test]
fn what_packs_too_well_is_written_plain() {
    let proof = Proof::read(BALANCED).with(|p| p.patch().1[0] = vec![0; 1 << 20]);
    assert_eq!(Proof::read(&proof.bytes()).records, proof.records);
    assert!(Proof::read(CORNER).bytes().len() < CORNER.len() * 3 / 4);
}

/// Reads a file to its end, once it has been labelled with this version.
fn relabelled(mut file: Vec<u8>, version: u8) -> crate::Result<()> {
    file["rupert-certificate ".len()] = version;
    let mut reader = Reader::new(&file[..])?;
    while reader.read()?.is_some() {}
    Ok(())
}

/// A file with no frame packed.
fn plain(proof: &Proof) -> Vec<u8> {
    let head = Record::Statement(Box::new(proof.statement.clone()));
    framed(&[&head].into_iter().chain(&proof.records).map(payload).collect::<Vec<_>>())
}

#[test]
fn a_file_of_version_1_holds_nothing_of_version_2() {
    let old = Proof::read(BALANCED);
    let alterations: [fn(&mut Proof); 10] = [
        |p| p.records = vec![Record::Chords(Vec::new())],
        |p| p.statement.scale_text = Some("1.3".into()),
        |p| p.records = atlas_of(DOMAIN).records,
        |p| p.records = Proof::read(TOUCH).records,
        |p| p.patch().0.resize(65, [[0; 3]; 3].map(vector)),
        |p| *p.inner().0 = Proof::read(LAYER).inner().0.clone(),
        |p| p.inner().1.push(Piece::Cycle(Vec::new())),
        |p| encode::put_solved(&mut p.patch().1[7], 0, &[]),
        |p| encode::put_insertion(&mut p.patch().1[7], &vector([1; 3])),
        |p| encode::put_insertion(&mut p.patch().1[7], &["1"; 4].map(number)),
    ];
    for file in alterations.map(|alter| plain(&old.with(alter))).into_iter().chain([old.bytes()]) {
        assert!(relabelled(file.clone(), b'2').is_ok());
        assert!(relabelled(file, b'1').unwrap_err().to_string().contains("needs version 2"));
    }
    let read =
        [b'0', b'1', b'2', b'3', b'4'].map(|version| relabelled(plain(&old), version).is_ok());
    assert_eq!(read, [false, true, true, true, false]);
}

#[test]
fn an_older_file_holds_nothing_of_version_3() {
    let for_one_silhouette = Proof::read(NIEUWLAND).with(|p| p.statement.silhouette = Some(0));
    let squares = Proof::read(SQUARES).with(|p| p.statement.scale_text = None);
    for file in [for_one_silhouette, squares].iter().map(plain) {
        assert!(relabelled(file.clone(), b'3').is_ok());
        assert!(
            relabelled(file.clone(), b'2').unwrap_err().to_string().contains("needs version 3")
        );
        assert!(relabelled(file, b'1').is_err());
    }
}

#[test]
fn the_version_has_one_spelling() {
    let is_read =
        |version| Reader::new(format!("rupert-certificate {version}\n").as_bytes()).is_ok();
    assert_eq!(["2", "02", "+2", "2 "].map(is_read), [true, false, false, false]);
}
