//! The files of `src` import one another without a circle.
//!
//! A file depends on the files that define what it imports. A `pub use`, of any reach, only passes a name
//! on. Paths that are written out in code, with no `use`, are not seen.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

/// A path as its segments. A module's starts with `crate`.
type Segments = Vec<String>;
/// Each file, with those that it imports from.
type Graph<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

/// One leaf of a `use`.
struct Import {
    path: Segments,
    /// The name that it brings in, or `None` for a glob.
    name: Option<String>,
    is_reexport: bool,
}

#[derive(Default)]
struct Module {
    file: String,
    imports: Vec<Import>,
    defines: BTreeSet<String>,
}

#[derive(Default)]
struct Crate {
    modules: BTreeMap<Segments, Module>,
    /// The module that is being read.
    current: Segments,
}

fn joined(path: &[String], segment: impl ToString) -> Segments {
    [path, &[segment.to_string()]].concat()
}

fn flatten(tree: &UseTree, prefix: &[String], is_reexport: bool) -> Vec<Import> {
    let leaf = |path, name| vec![Import { path, name, is_reexport }];
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &joined(prefix, &path.ident), is_reexport),
        UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| flatten(tree, prefix, is_reexport)).collect()
        }
        UseTree::Name(name) if name.ident == "self" => leaf(prefix.to_vec(), prefix.last().cloned()),
        UseTree::Name(name) => leaf(joined(prefix, &name.ident), Some(name.ident.to_string())),
        UseTree::Rename(name) => leaf(joined(prefix, &name.ident), Some(name.rename.to_string())),
        UseTree::Glob(_) => leaf(prefix.to_vec(), None),
    }
}

impl Visit<'_> for Crate {
    fn visit_item(&mut self, item: &Item) {
        let module = self.modules.get_mut(&self.current).unwrap();
        match item {
            Item::Use(item) => {
                let is_reexport = !matches!(item.vis, Visibility::Inherited);
                module.imports.extend(flatten(&item.tree, &[], is_reexport));
            }
            Item::Mod(inline) if inline.content.is_some() => {
                let file = module.file.clone();
                self.current.push(inline.ident.to_string());
                self.modules.insert(self.current.clone(), Module { file, ..Module::default() });
                visit::visit_item_mod(self, inline);
                self.current.pop();
            }
            _ => {
                module.defines.extend(defined_name(item).map(ToString::to_string));
                visit::visit_item(self, item);
            }
        }
    }
}

fn defined_name(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        _ => None,
    }
}

impl Crate {
    /// `file` starts from `src`, as in `gpu/mod.rs`.
    fn add_file(&mut self, file: &str, text: &str) {
        let path = format!("crate/{}", file.trim_end_matches(".rs"));
        self.current =
            path.split('/').filter(|&part| part != "lib" && part != "mod").map(String::from).collect();
        self.modules.insert(self.current.clone(), Module { file: file.to_owned(), ..Module::default() });
        self.visit_file(&syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}")));
    }

    fn add_folder(&mut self, src: &Path, folder: &Path) {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                self.add_folder(src, &path);
            } else if path.extension() == Some("rs".as_ref()) {
                let file = path.strip_prefix(src).unwrap().to_str().unwrap().replace('\\', "/");
                self.add_file(&file, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    /// The module that `path` names, or that defines what it names. `None` for a path into another crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Segments> {
        let is_child = self.modules.contains_key(&joined(from, &path[0]));
        if !is_child && !["crate", "super", "self"].contains(&path[0].as_str()) {
            return None;
        }
        let mut module = from.to_vec();
        for segment in path {
            match segment.as_str() {
                "crate" => module.truncate(1),
                "super" => module.truncate(module.len() - 1),
                "self" => {}
                // A name that is not found was made by a macro there, or is a variant.
                name => module = self.look_up(&module, name).unwrap_or(module),
            }
        }
        Some(module)
    }

    fn look_up(&self, module: &[String], name: &str) -> Option<Segments> {
        let Module { imports, defines, .. } = &self.modules[module];
        let child = joined(module, name);
        if self.modules.contains_key(&child) {
            return Some(child);
        }
        if defines.contains(name) {
            return Some(module.to_vec());
        }
        if let Some(import) = imports.iter().find(|import| import.name.as_deref() == Some(name)) {
            return self.resolve(module, &import.path);
        }
        let globs = imports.iter().filter(|import| import.is_reexport && import.name.is_none());
        let sources = globs.filter_map(|glob| self.resolve(module, &glob.path));
        sources.filter(|source| source != module).find_map(|source| self.look_up(&source, name))
    }

    /// Adds the files that an import takes from. A glob takes all that its module passes on, too.
    fn add_sources<'a>(&'a self, from: &[String], import: &Import, files: &mut BTreeSet<&'a str>) {
        let Some(source) = self.resolve(from, &import.path) else { return };
        let module = &self.modules[&source];
        files.insert(&module.file);
        if import.name.is_none() && module.file != self.modules[from].file {
            for reexport in module.imports.iter().filter(|import| import.is_reexport) {
                self.add_sources(&source, reexport, files);
            }
        }
    }

    /// The shortest circle through each file that is on one, as in `a.rs -> b.rs -> a.rs`.
    fn circles(&self) -> Vec<String> {
        let mut graph = Graph::new();
        for (path, module) in &self.modules {
            let files = graph.entry(&module.file).or_default();
            for import in module.imports.iter().filter(|import| !import.is_reexport) {
                self.add_sources(path, import, files);
            }
            files.remove(module.file.as_str());
        }
        let mut circles = Vec::new();
        let mut named = BTreeSet::new();
        for file in graph.keys() {
            if !named.contains(file)
                && let Some(circle) = circle_through(&graph, file)
            {
                circles.push(circle.join(" -> "));
                named.extend(circle);
            }
        }
        circles
    }
}

fn circle_through<'a>(graph: &Graph<'a>, start: &'a str) -> Option<Vec<&'a str>> {
    let mut seen = BTreeSet::new();
    let mut routes = VecDeque::from([vec![start]]);
    while let Some(route) = routes.pop_front() {
        for &next in &graph[route[route.len() - 1]] {
            let longer = [&route[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}

#[test]
fn the_library_has_no_circle_of_imports() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut library = Crate::default();
    library.add_folder(&src, &src);
    let circles = library.circles();
    assert!(circles.is_empty(), "these files import one another:\n{}", circles.join("\n"));
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let circles_with = |last: &str| {
        let mut example = Crate::default();
        example.add_file("lib.rs", "mod a; mod b; pub use a::A; pub use b::{B as Renamed};");
        example.add_file("a.rs", "use std::fmt; use crate::{Renamed, b::{self}}; pub struct A;");
        example.add_file("b/mod.rs", "mod c; mod d; pub(crate) use c::*;");
        example.add_file("b/c.rs", "use super::d::D; pub struct B;");
        example.add_file("b/d.rs", &format!("pub struct D; {last}"));
        example.circles()
    };
    for harmless in ["", "pub use crate::A;", "use other::a::A;", "mod tests { use super::*; }"] {
        assert_eq!(circles_with(harmless), [""; 0], "{harmless}");
    }
    for closing in
        ["use crate::A;", "use super::super::{a::{A}};", "use crate::a::*;", "fn f() { use crate::a; }"]
    {
        assert_eq!(circles_with(closing), ["a.rs -> b/c.rs -> b/d.rs -> a.rs"], "{closing}");
    }
    assert_eq!(circles_with("use super::*;"), ["b/c.rs -> b/d.rs -> b/c.rs"]);
}
