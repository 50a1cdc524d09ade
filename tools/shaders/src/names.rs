//! Keeps a host's names apart from the library's. GLSL has no namespaces, and the library's names change from release
//! to release, so any of them in the host's code gets a prefix.

use std::collections::BTreeSet;

use crate::Sources;

pub(crate) const INTERFACE: &str = "hooks/interface.glsl";

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// Words, and each other character by itself. Together they are the whole text.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length = if is_in_word(first) {
            text.find(|letter| !is_in_word(letter)).unwrap_or(text.len())
        } else {
            first.len_utf8()
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

/// Those of one of the library's files, without its comments, its spaces and its directives.
fn code_of(text: &str) -> Vec<&str> {
    let lines = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split("//").next());
    lines.flat_map(tokens).filter(|token| !token.trim().is_empty()).collect()
}

/// What a file declares outside its functions and structs.
fn globals_of(text: &str) -> Vec<&str> {
    let code = code_of(text);
    let is_name = |token: &str| token.starts_with(|letter: char| letter.is_ascii_alphabetic());
    let mut globals = Vec::new();
    // Those of a block are global if it has no name of its own.
    let mut members = Vec::new();
    let mut is_in_block = false;
    let mut depth = 0;
    for (place, &token) in code.iter().enumerate() {
        let before = |count: usize| place.checked_sub(count).map_or("", |place| code[place]);
        let after = code.get(place + 1).copied().unwrap_or_default();
        let is_declared = is_name(token)
            && (is_name(before(1)) || before(1) == "," || before(1) == "}" && after != "(")
            && ["(", "=", ";", "[", ",", "{"].contains(&after);
        match token {
            "{" | "(" | "[" => {
                is_in_block |= depth == 0 && ["buffer", "uniform"].contains(&before(2));
                depth += 1;
            }
            "}" | ")" | "]" => depth -= 1,
            _ if is_declared && depth == 0 => globals.push(token),
            _ if is_declared && depth == 1 && is_in_block => members.push(token),
            _ => {}
        }
        if depth == 0 && std::mem::take(&mut is_in_block) {
            // The members of a block with no instance name are global.
            if after == ";" {
                globals.append(&mut members);
            }
            members.clear();
        }
    }
    globals
}

fn globals_of_the_library(library: &Sources) -> BTreeSet<&str> {
    library.0.iter().filter(|(name, _)| *name != INTERFACE).flat_map(|(_, text)| globals_of(text)).collect()
}

/// `text` has been through the preprocessor.
pub(crate) fn set_apart(text: &str, library: &Sources) -> String {
    let taken = globals_of_the_library(library);
    let rename = |token: &str| {
        if taken.contains(token) { format!("spindrift_host_{token}") } else { token.to_owned() }
    };
    tokens(text).map(rename).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_structs_constants_and_the_members_of_nameless_blocks_are_global() {
        let text = "#define A b\nstruct S { int field; };\nconst float K = f(1), L[2] = {1, 2};\n\
            layout(std430) buffer B { S items[]; int count; }; // int not;\nuniform U { int inner; } named;\n\
            layout(local_size_x = 1) in;\nint f(int argument) { int local; return g(local); }";
        assert_eq!(globals_of(text), ["S", "K", "L", "B", "items", "count", "U", "named", "f"]);
    }

    /// Such a word would be renamed where it is not the host's to rename.
    #[test]
    fn no_global_of_the_library_is_a_word_of_the_interface_or_of_the_language() {
        let library = Sources::built_in();
        let globals = globals_of_the_library(&library);
        assert!(
            ["view", "Particle", "spawners", "hash", "sheet_atlas"].iter().all(|name| globals.contains(name))
        );
        let qualifiers =
            ["layout", "set", "binding", "offset", "align", "scalar", "length", "row_major", "in", "out"];
        // The parameters' names are the host's to choose.
        let interface = library.0[INTERFACE].split("\nvoid ").next().unwrap_or_default();
        for word in code_of(interface).into_iter().chain(qualifiers) {
            assert!(!globals.contains(word), "{word}");
        }
        for name in &globals {
            let is_swizzle = ["xyzw", "rgba", "stpq"]
                .iter()
                .any(|letters| name.len() <= 4 && name.chars().all(|letter| letters.contains(letter)));
            assert!(!is_swizzle, "{name}");
        }
    }
}
