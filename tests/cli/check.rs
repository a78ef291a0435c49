//! `texenv check`.

use crate::{fails_saying, succeeds, texenv};

fn passed(report: &str) -> u32 {
    report.lines().last().and_then(|line| line.strip_suffix(" passed, 0 failed")?.parse().ok()).expect(report)
}

#[test]
fn hundreds_of_states_are_right_on_this_adapter() {
    let report = succeeds(&mut texenv(&["check"]));
    assert!(report.starts_with("Adapter\n") && report.contains("backend") && passed(&report) > 300, "{report}");
}

#[test]
fn a_word_chooses_states() {
    assert_eq!(passed(&succeeds(&mut texenv(&["check", "--only", "FOG"]))), 3);
    fails_saying(&mut texenv(&["check", "--only", "no such state"]), &["no such state"]);
}
