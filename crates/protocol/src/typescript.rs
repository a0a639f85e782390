//! Keeps web/generated in step with these types. `INTERLEAVE_WRITE=1 cargo test -p interleave-protocol` rewrites it.

use ts_rs::TS;

use crate::{editor, embed};

fn declared<Type: TS>() -> String {
    format!("\n{}export {}\n", Type::docs().unwrap_or_default(), Type::decl())
}

fn keep(name: &str, declarations: &[String]) {
    let path = format!("{}/../../web/generated/{name}.ts", env!("CARGO_MANIFEST_DIR"));
    let text =
        format!("// Generated from crates/protocol/src/{name}.rs.\n{}", declarations.concat()).replace(" \n", "\n");
    if std::env::var_os("INTERLEAVE_WRITE").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text, "{path} is out of date");
}

#[test]
fn the_editors_types_are_current() {
    use editor::*;
    let types = [
        declared::<Severity>,
        declared::<Problem>,
        declared::<Fix>,
        declared::<Edit>,
        declared::<Reading>,
        declared::<Colour>,
        declared::<Marker>,
    ];
    keep("editor", &types.map(|declare| declare()));
}

#[test]
fn the_embeds_types_are_current() {
    use embed::*;
    let types = [
        declared::<State>,
        declared::<ViolationKind>,
        declared::<Violation>,
        declared::<Solved>,
        declared::<FrameMessage>,
    ];
    keep("embed", &types.map(|declare| declare()));
}
