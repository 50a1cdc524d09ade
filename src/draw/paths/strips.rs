//! The pipelines that rasterize trails and ribbons.

use super::pipelines::Pipelines;
use crate::Result;
use crate::draw::recipe::Recipe;
use crate::effect::Blend;
use crate::gpu::{Bindings, Bound, Constants, Context};
use crate::kinds::{Catalog, Family, Kinds, LookKind};

const RUNGS: [LookKind; 5] =
    [LookKind::Posed, LookKind::Textured, LookKind::Lit, LookKind::Layered, LookKind::Lent];

/// What a draw of segments has in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Company {
    Alone,
    /// Sprites are sorted among them.
    WithSprites,
    /// Only the segments that multiply.
    Multiplying,
}

pub(super) struct StripPipelines(Family<(LookKind, Company)>);

fn wanted(kinds: &Kinds, always_sorts: bool) -> Vec<(LookKind, Company)> {
    let any_strip = |blend: Blend| kinds.strips.iter().any(|strip| strip.1 == blend);
    let may_sort = always_sorts || any_strip(Blend::Alpha) || kinds.looks_that(Blend::Alpha).next().is_some();
    let mut members = Vec::new();
    for &(look, _) in &kinds.strips {
        members.push((look, Company::Alone));
        if any_strip(Blend::Multiply) {
            members.push((look, Company::Multiplying));
        }
        if may_sort {
            members.extend(kinds.looks().map(|other| (look.max(other), Company::WithSprites)));
        }
    }
    members.into_iter().map(|(look, company)| (look.among(&RUNGS), company)).collect()
}

impl StripPipelines {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let pipelines = Pipelines::new(context, recipe);
        let always_sorts = recipe.always_sorts;
        let build = move |(look, company): (LookKind, Company)| {
            let constants = Constants::default().with("HAS_SPRITES", company == Company::WithSprites);
            let constants = match company {
                Company::Alone => constants,
                Company::WithSprites => constants.tagged("with-sprites"),
                Company::Multiplying => constants.tagged("multiply"),
            };
            let [vertex, fragment] =
                ["vert", "frag"].map(|stage| format!("strips.{}.{stage}", pipelines.varyings(look)));
            pipelines.build_with([&vertex, &fragment], look, company == Company::Multiplying, &constants)
        };
        catalog.family(move |kinds| wanted(kinds, always_sorts), build).map(Self)
    }

    pub fn bind(&self, look: LookKind, company: Company, bindings: &Bindings) -> Result<Bound> {
        self.0.bind((look.among(&RUNGS), company), bindings)
    }
}
