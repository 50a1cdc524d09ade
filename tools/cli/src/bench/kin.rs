//! The cost of children and of trails, each at two sizes.

use anyhow::Result;
use spindrift::effect::EffectFile;
use spindrift_host::Work;

use super::findings::{Findings, row};
use super::lab::{DT, Lab};

/// A fountain of sparks that change their colour and live for a second. `{parents}` are born each second.
const FOUNTAIN: &str = "format = 1
system = { capacity = {capacity}, prewarm = 1.6 }
preview = { eye = [0, 2, 9], look_at = [0, 2, 0] }
force = [{ type = 'gravity' }, { type = 'drag', coefficient = 0.3 }]
[[emitter]]
rate = {parents}
shape = { type = 'disc', radius = 3 }
spread = 80
speed = [5, 9]
size = 0.012
blend = '{blend}'
color = [{ at = 0, value = [1, 0.6, 0.2, 0.5] }, { at = 1, value = [0.3, 0.1, 1, 0] }]
";
const TRAIL: &str =
    "trail = { seconds = 0.25, points = 16, width = [{ at = 0, value = 0.012 }, { at = 1, value = 0 }] }";
/// A hundred for each parent.
const CHILDREN: &str = "[[emitter]]
from = { emitter = 0, every = 0.04, count = 4, inherit_velocity = 0.2 }
spread = 360
speed = [0, 1]
life = [0.4, 0.6]
size = 0.012
blend = 'add'
color = [{ at = 0, value = [1, 1, 1, 0.3] }, { at = 1, value = [1, 0.2, 0, 0] }]
";

struct Case {
    name: &'static str,
    /// Its keys, and the blend of the parents.
    keys: &'static str,
    blend: &'static str,
    /// At the larger size: the parents, and the slots and the things that are counted for each.
    parents: u32,
    slots_each: u32,
    counted_each: u32,
}

const CASES: [Case; 3] = [
    Case {
        name: "trails that add",
        keys: TRAIL,
        blend: "add",
        parents: 100_000,
        slots_each: 1,
        counted_each: 1,
    },
    Case {
        name: "sorted trails",
        keys: TRAIL,
        blend: "alpha",
        parents: 100_000,
        slots_each: 1,
        counted_each: 1,
    },
    Case {
        name: "children a second",
        keys: CHILDREN,
        blend: "add",
        parents: 10_000,
        slots_each: 55,
        counted_each: 100,
    },
];

impl Case {
    fn file(&self, parents: u32) -> Result<EffectFile> {
        let capacity = (parents + parents / 20 + 2) * self.slots_each;
        let text =
            FOUNTAIN.replace("{capacity}", &capacity.to_string()).replace("{parents}", &parents.to_string());
        Ok(EffectFile::parse(&(text.replace("{blend}", self.blend) + self.keys), &Default::default())?)
    }
}

pub(super) fn children_and_trails(lab: &Lab) -> Result<Findings> {
    let mut rows = Vec::new();
    for case in CASES {
        let sizes = [case.parents / 10, case.parents].map(|parents| lab.scaled(parents));
        let mut rigs = [lab.play(&case.file(sizes[0])?)?, lab.play(&case.file(sizes[1])?)?];
        let [few, many] = sizes.map(|parents| parents * case.counted_each);
        for (part, work) in [("simulation", Work::Simulate), ("whole frame", Work::Draw)] {
            let times = lab.race_rigs(&mut rigs, work)?;
            rows.push(row![
                format!("{few} to {many} {}: {part}", case.name),
                times[0],
                times[1],
                times[1] / times[0]
            ]);
        }
        for rig in &mut rigs {
            let statistics = rig.system.statistics();
            let lost = statistics.dropped + statistics.strip_points_dropped;
            anyhow::ensure!(lost == 0, "{lost} of the {} found no room at steps of {DT} s", case.name);
        }
    }
    Ok(Findings::timed(&["case", "few_ms", "many_ms", "ratio"], rows))
}
