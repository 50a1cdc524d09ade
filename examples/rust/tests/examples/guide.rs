#[test]
fn the_guide_shows_the_engines_own_lines() {
    let file = include_str!("../../src/bin/engine/particles.rs");
    let (_, lines) = file.split_once("// docs/embedding.md shows the rest of this file.\n").unwrap();
    let guide = include_str!("../../../../docs/embedding.md");
    assert!(guide.contains(&format!("```rust\n{lines}```")), "docs/embedding.md should show:\n{lines}");
}
