//! The order that particles are drawn in.

use std::collections::BTreeSet;

use spindrift::Particle;
use spindrift_host::Work;

use crate::support::*;

const CLOUD: &str = "[system]\ncapacity = 1000\nsort = 'odd-even'\n\
    [[emitter]]\nshape = { type = 'box', size = [4, 4, 4] }\nbursts = [{ count = 700 }]\nlife = 100\n\
    [preview]\neye = [0, 0, 10]";
const STORAGES: [&[&str]; 4] = [
    &["system.source=pool"],
    &["system.source=stream"],
    &["system.source=stream", "system.sort_direct=true"],
    &["system.source=stream", "system.sort_rewrite=true"],
];

/// The share of pairs in the wrong order, for a camera that looks down -Z: 0.5 by chance.
pub fn disorder(particles: &[Particle]) -> f64 {
    let depths: Vec<f32> =
        particles.iter().filter(|particle| particle.visible).map(|particle| particle.position[2]).collect();
    assert!(depths.len() > 300);
    let wrong: usize = (0..depths.len())
        .map(|i| depths[i..].iter().filter(|&&later| later < depths[i] - 1e-5).count())
        .sum();
    wrong as f64 / (depths.len() * (depths.len() - 1) / 2) as f64
}

fn ordered(scene: &mut Scene, dt: f32) -> Vec<Particle> {
    scene.frame_with_particles(dt, Work::Prepare).unwrap()
}

#[test]
fn five_passes_a_frame_resume_until_all_is_sorted() {
    for storage in STORAGES {
        let mut scene = Scene::new(CLOUD, storage);
        let progress: Vec<f64> = (0..11).map(|_| disorder(&ordered(&mut scene, 0.01))).collect();
        assert!(progress[0] > 0.4 && progress[9] > 0.0 && progress[10] == 0.0, "{storage:?}: {progress:?}");
    }
}

#[test]
fn the_order_persists_through_births_and_deaths() {
    let churn =
        ["emitter.0.rate=80", "emitter.0.life=[0,16]", "emitter.0.speed=0.02", "emitter.0.spread=360"];
    for storage in STORAGES {
        let mut scene = Scene::new(CLOUD, &[storage, &churn].concat());
        let mut unsorted = Scene::new(CLOUD, &[&storage[..1], &churn, &["system.sort=none"]].concat());
        scene.run(1.0, 60.0);
        let worst = (0..60).map(|_| disorder(&ordered(&mut scene, 1.0 / 60.0))).fold(0.0, f64::max);
        assert!(worst < 0.08, "{storage:?}: {worst}");
        let states = |particles: Vec<Particle>| particles.iter().map(state).collect::<BTreeSet<_>>();
        assert!(
            states(ordered(&mut scene, 0.0)) == states(unsorted.run(2.0, 60.0).particles()),
            "{storage:?} lost a particle"
        );
    }
}

/// Every way to a full sort.
fn full_sorts() -> Vec<Vec<&'static str>> {
    let networks = STORAGES.iter().map(|storage| [storage, &["system.sort_passes=all"][..]].concat());
    let others =
        [&["system.sort=bitonic"][..], &["system.sort=radix"], &["system.sort=auto", "system.draw=tiled"]];
    let rewrites = ["system.sort=bitonic", "system.sort=radix"].map(|sort| [STORAGES[3], &[sort]].concat());
    networks
        .chain(rewrites)
        .chain(others.iter().flat_map(|sort| SOURCES.map(|source| [sort, &[source][..]].concat())))
        .collect()
}

#[test]
fn a_full_sort_orders_by_depth_or_by_distance() {
    let churn = ["emitter.0.rate=300", "emitter.0.life=[0,3]", "emitter.0.speed=1", "emitter.0.spread=360"];
    for sort in full_sorts() {
        assert_eq!(
            disorder(&ordered(Scene::new(CLOUD, &[&sort[..], &churn].concat()).run(0.5, 10.0), 0.1)),
            0.0,
            "{sort:?}"
        );
        let particles =
            ordered(&mut Scene::new(CLOUD, &[&sort[..], &["system.sort_by=distance"]].concat()), 0.1);
        let distance = |particle: &Particle| vector(particle.position).distance(10.0 * glam::DVec3::Z);
        assert!(
            particles.len() == 700 && particles.is_sorted_by(|a, b| distance(a) > distance(b) - 1e-5),
            "{sort:?}"
        );
    }
}

#[test]
fn particles_at_equal_depth_keep_their_order_while_others_die() {
    let sheet = [
        "emitter.0.shape.size=[2,2,0]",
        "emitter.0.bursts.0.count=1000",
        "emitter.0.life=[0.2,2]",
        "emitter.0.rate=200",
    ];
    for sort in full_sorts() {
        let mut scene = Scene::new(CLOUD, &[&sort[..], &sheet].concat());
        let mut places = || {
            ordered(&mut scene, 0.1)
                .iter()
                .map(|p| [p.position[0], p.position[1], p.life].map(f32::to_bits))
                .collect::<Vec<_>>()
        };
        let mut before = places();
        for _ in 0..10 {
            let after = places();
            let common = |a: &[[u32; 3]], b: &[[u32; 3]]| {
                a.iter().copied().filter(|place| b.contains(place)).collect::<Vec<_>>()
            };
            assert!(
                common(&before, &after).len() > 500 && common(&before, &after) == common(&after, &before),
                "{sort:?}"
            );
            before = after;
        }
    }
}

#[test]
fn three_views_share_one_simulation_and_each_has_its_own_order() {
    let moving = ["system.sort_passes=all", "emitter.0.speed=1", "emitter.0.spread=360"];
    let alone = Scene::new(CLOUD, &moving).run(0.5, 10.0).particles();
    let mut scene = Scene::new(CLOUD, &moving);
    let target = scene.canvas.desc.target();
    let views = [0, 1, 2].map(|axis| (axis, scene.system.add_view(&target).unwrap()));
    let mut snapshots = Vec::new();
    for _ in 0..5 {
        let frame = scene.submit(|rig, cmd| unsafe {
            rig.system.cmd_simulate(cmd, &spindrift::Step::new(0.1))?;
            for (axis, view) in views {
                rig.file.preview.eye = (12.0 * glam::Vec3::AXES[axis]).into();
                rig.system.cmd_prepare(cmd, view, &rig.camera(), None)?;
            }
            Ok(views.map(|(_, view)| rig.system.cmd_snapshot(cmd, Some(view)).unwrap()))
        });
        snapshots = frame.unwrap().into();
    }
    scene.finish().unwrap();
    for (axis, snapshot) in snapshots.into_iter().enumerate() {
        let particles = snapshot.particles().unwrap();
        assert!(particles.is_sorted_by(|a, b| a.position[axis] < b.position[axis] + 1e-5), "axis {axis}");
        assert!(particles.iter().map(state).collect::<BTreeSet<_>>() == alone.iter().map(state).collect());
    }
}

#[test]
fn the_fountain_comes_close_to_its_sorted_picture_with_five_passes() {
    let fountain = include_str!("../../examples/effects/fountain.toml").replace("format = 1", "");
    let picture = |change| {
        let mut scene = Scene::sized(&fountain, &[change], [320, 180]);
        scene.warm_up().unwrap();
        scene.run(1.0, 60.0).shot(0.0).0
    };
    let sorted = picture("system.sort=auto");
    let error = |change| crate::reference::psnr(&picture(change).pixels, &sorted.pixels);
    let (five, none) = (error("system.sort_passes=5"), error("system.sort=none"));
    assert!(five > none + 3.0, "{five} dB with five passes, {none} dB with none");
}

#[test]
fn full_sorts_take_the_visible_of_all_emitters_and_agree() {
    let second =
        "[[emitter]]\nshape = { type = 'sphere', radius = 30 }\nbursts = [{ count = 20000 }]\nlife = 100\n";
    let order = |sort| {
        let mut scene = Scene::new(
            &format!("{second}{CLOUD}"),
            &[sort, "system.capacity=30000", "system.sort_passes=all"],
        );
        let particles = ordered(&mut scene, 0.1);
        let view = scene.view;
        let visible = scene.system.view_statistics(view).unwrap().visible as usize;
        assert!(
            (2500..10_000).contains(&visible) && visible == particles.iter().filter(|p| p.visible).count(),
            "{sort}"
        );
        assert_eq!(disorder(&particles), 0.0, "{sort}");
        particles.iter().map(state).collect::<Vec<_>>()
    };
    let network = order("system.sort=odd-even");
    assert!(network == order("system.sort=bitonic") && network == order("system.sort=radix"));
}

#[test]
fn cells_order_the_storage_along_x_then_y_then_z_and_lose_no_particle() {
    let churn = ["emitter.0.rate=400", "emitter.0.life=[0,2]", "emitter.0.speed=1", "emitter.0.spread=360"];
    let cells = ["system.sort_by=cell", "system.cell_size=[2,1,0.5]", "system.sort_passes=all"];
    let cell =
        |particle: &Particle| (vector(particle.position) / glam::dvec3(2.0, 1.0, 0.5)).floor().as_ivec3();
    for storage in STORAGES.into_iter().chain([&["system.source=pool", "system.sort=radix"][..]]) {
        let particles = Scene::new(CLOUD, &[storage, &churn, &cells].concat()).run(1.0, 20.0).particles();
        assert!(
            particles.is_sorted_by_key(|particle| (cell(particle).z, cell(particle).y, cell(particle).x)),
            "{storage:?}"
        );
        let unsorted = Scene::new(CLOUD, &[&storage[..1], &churn].concat()).run(1.0, 20.0).particles();
        assert!(
            particles.len() > 500
                && particles.iter().map(state).collect::<BTreeSet<_>>()
                    == unsorted.iter().map(state).collect(),
            "{storage:?}"
        );
    }
}
