//! Reads a host's GLSL, and finds its mistakes before any of the library's code is beside it.

use std::cell::RefCell;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use shaderc::{CompileOptions, Compiler, ResolvedInclude, ShaderKind};

use crate::names::{INTERFACE, set_apart, tokens};
use crate::{Sources, compile, spirv};

/// Each hook's name after `spindrift_`, and the struct that it changes.
const HOOKS: [(&str, &str); 4] = [
    ("birth", "SpindriftBirth"),
    ("force", "SpindriftForce"),
    ("light", "SpindriftLight"),
    ("pixel", "SpindriftPixel"),
];
/// They would take what is the library's.
const REFUSED: [&str; 4] = ["push_constant", "constant_id", "location", "shared"];
/// The name of the shader that is put around the host's file.
const WRAPPER: &str = "spindrift";
const MOST_NESTED_INCLUDES: usize = 64;

/// A host's GLSL that compiles.
pub(crate) struct HostCode {
    /// The names of its hooks.
    pub hooks: Vec<&'static str>,
    /// With the interface, and ready to go before any of the library's shaders.
    pub prelude: String,
}

/// The host's file and those that it includes, each with its text.
struct Files<'a> {
    first: &'a Path,
    read: RefCell<Vec<(String, String)>>,
}

impl Files<'_> {
    fn include(&self, name: &str, from: &str, depth: usize) -> Result<ResolvedInclude> {
        ensure!(depth <= MOST_NESTED_INCLUDES, "the includes go round in a circle");
        let path = if from == WRAPPER { self.first.to_owned() } else { Path::new(from).with_file_name(name) };
        let text = std::fs::read_to_string(&path)
            .map_err(|error| anyhow!("cannot read {}: {error}", path.display()))?;
        // Editors like to have a version, and the library's shaders bring their own.
        let lines = text.trim_start_matches('\u{feff}').lines();
        let content: String = lines
            .flat_map(|line| [if line.trim_start().starts_with("#version") { "" } else { line }, "\n"])
            .collect();
        let resolved_name = path.to_string_lossy().replace('\\', "/");
        self.read.borrow_mut().push((resolved_name.clone(), content.clone()));
        Ok(ResolvedInclude { resolved_name, content })
    }

    fn options(&self) -> Result<CompileOptions<'_>> {
        let mut options = compile::options()?;
        options.set_include_callback(|name, _, from, depth| {
            self.include(name, from, depth).map_err(|error| error.to_string())
        });
        Ok(options)
    }

    /// The file and the number of the first line whose code `matches`.
    fn find(&self, matches: impl Fn(&[&str]) -> bool) -> String {
        let is_it = |line: &str| {
            let code = line.split("//").next().unwrap_or_default();
            matches(&tokens(code).filter(|token| !token.trim().is_empty()).collect::<Vec<_>>())
        };
        let read = self.read.borrow();
        let found = read
            .iter()
            .find_map(|(name, text)| Some(format!("{name}:{}", text.lines().position(is_it)? + 1)));
        found.unwrap_or_else(|| self.first.display().to_string())
    }

    fn place_of(&self, word: &str) -> String {
        self.find(|code| code.contains(&word))
    }
}

fn signature((name, changed): (&str, &str)) -> String {
    format!("void spindrift_{name}(SpindriftParticle particle, inout {changed} {name})")
}

/// shaderc puts a count before the compiler's own lines.
fn messages_of(error: shaderc::Error) -> anyhow::Error {
    match error {
        shaderc::Error::CompilationError(_, lines) => anyhow!("{}", lines.trim_end()),
        other => other.into(),
    }
}

impl HostCode {
    /// An error gives the host's file and line.
    pub fn read(compiler: &Compiler, path: &Path, library: &Sources) -> Result<Self> {
        let files = Files { first: path, read: RefCell::default() };
        files.include("", WRAPPER, 0)?;
        let alone = compiler.preprocess(
            "#version 460\n#include \"hooks\"\n",
            WRAPPER,
            "main",
            Some(&files.options()?),
        );
        let text = alone.map_err(messages_of)?.as_text();
        let is_code = |line: &&str| {
            !["#version", "#line", "#extension GL_GOOGLE"].iter().any(|start| line.starts_with(start))
        };
        let text = text.lines().filter(is_code).collect::<Vec<_>>().join("\n");

        let hooks = hooks_in(&text, &files)?;
        let interface = &library.0[INTERFACE];
        try_out(compiler, interface, &hooks, &files)?;
        let prelude = format!("{interface}\n{}", set_apart(&text, library));
        Ok(Self { hooks: hooks.iter().map(|hook| hook.0).collect(), prelude })
    }
}

fn hooks_in(text: &str, files: &Files) -> Result<Vec<(&'static str, &'static str)>> {
    let all = || HOOKS.map(|hook| format!("\n    {}", signature(hook))).concat();
    let code: Vec<_> = tokens(text).filter(|token| !token.trim().is_empty()).collect();
    let names = code.iter().filter_map(|token| token.strip_prefix("spindrift_"));
    if let Some(name) = names.clone().find(|&name| HOOKS.iter().all(|hook| hook.0 != name)) {
        let word = format!("spindrift_{name}");
        bail!("{}: error: {word} is no hook. The hooks are:{}", files.place_of(&word), all());
    }
    let layouts = code
        .split(|&token| token == "layout")
        .skip(1)
        .flat_map(|rest| rest.iter().take_while(|&&token| token != ")"));
    if let Some(word) =
        layouts.chain(code.iter().filter(|&&token| token == "shared")).find(|token| REFUSED.contains(token))
    {
        bail!(
            "{}: error: hooks cannot have `{word}`; their inputs come from descriptor set 1",
            files.place_of(word)
        );
    }
    let hooks: Vec<_> = HOOKS.into_iter().filter(|hook| names.clone().any(|name| name == hook.0)).collect();
    ensure!(
        !hooks.is_empty(),
        "{}: error: it defines no hook. The hooks are:{}",
        files.first.display(),
        all()
    );
    Ok(hooks)
}

/// Calls each hook from each stage that it may run in.
fn try_out(compiler: &Compiler, interface: &str, hooks: &[(&str, &str)], files: &Files) -> Result<()> {
    for &hook @ (name, changed) in hooks {
        let main = format!("void main() {{ SpindriftParticle a; {changed} b; spindrift_{name}(a, b); }}");
        let shader = format!("#version 460\n{interface}\n#include \"hooks\"\n{main}\n");
        for (kind, stage) in
            [(ShaderKind::Fragment, ""), (ShaderKind::Vertex, "vertex"), (ShaderKind::Compute, "compute")]
        {
            let compiled =
                compiler.compile_into_spirv(&shader, kind, WRAPPER, "main", Some(&files.options()?));
            let binary = match compiled.map_err(messages_of) {
                Err(error) if error.to_string().contains(&format!("spindrift_{name}(struct")) => {
                    bail!(
                        "{}: error: this must be {}",
                        files.place_of(&format!("spindrift_{name}")),
                        signature(hook)
                    )
                }
                Err(error) if stage.is_empty() => return Err(error),
                other => other.with_context(|| format!("hooks also run in {stage} shaders"))?,
            };
            if spirv::sets(binary.as_binary()).any(|set| set != 1) {
                let is_elsewhere = |code: &[&str]| {
                    code.contains(&"binding") && !code.windows(3).any(|words| words == ["set", "=", "1"])
                };
                bail!("{}: error: what hooks read must be in `set = 1`", files.find(is_elsewhere));
            }
        }
    }
    Ok(())
}
