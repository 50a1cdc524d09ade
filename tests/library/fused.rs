//! A stream whose draw does the step.

use spindrift::{Particle, Step};
use spindrift_host::{CanvasDesc, Options, Picture, Rig, Work};

use crate::reference::{Reference, psnr};
use crate::spy::{self, spy};
use crate::support::*;

const JET: &str = "[system]\nsource = 'stream'\ncapacity = 1001\nprewarm = 1\ndraw = 'points'\nfused = true\n\
    [[emitter]]\nrate = 'fill'\nlife = [0.1, 0.9]\nspeed = 14\nspread = 200\nsize = 0.7\nblend = 'add'\ncolor = [1, 0.5, 0.2, 0.3]\n\
    [[force]]\ntype = 'gravity'\n[[collider]]\ntype = 'plane'\n[preview]\ncolor_format = 'rgba32f'";
const DT: f32 = 0.05;

/// Halves, rounded by two compilations of one step.
#[track_caller]
fn assert_same(found: &[Particle], expected: &[Particle], what: &str) {
    assert_eq!(found.len(), expected.len(), "{what}");
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!((found.age, found.life), (expected.age, expected.life), "{what}");
        assert_close(vector(found.position), vector(expected.position), 0.05, what);
    }
}

fn by_compute(steps: u32) -> (Scene, Picture) {
    let mut scene = Scene::new(JET, &["system.fused=false"]);
    (0..steps).for_each(|_| scene.frame(DT, Work::Draw).unwrap());
    let picture = scene.picture().unwrap();
    (scene, picture)
}

#[test]
fn the_draw_gives_the_particles_the_counts_and_the_picture_that_compute_does() {
    let (mut plain, plain_picture) = by_compute(6);
    let mut scene = Scene::new(JET, &[]);
    scene.system.set_profiling(true);
    (0..5).for_each(|_| scene.frame(DT, Work::Draw).unwrap());
    let passes = scene.finish().and_then(|()| scene.passes()).unwrap();
    let ran = |label: &str| passes.iter().any(|pass| pass.label == label);
    assert!(ran("simulate and draw points") && !ran("simulate") && !ran("sprites"), "{passes:?}");

    let (picture, particles) = scene.shot(DT);
    Reference::new(&scene, &particles).assert_matches(&picture, 2.0, "fused");
    assert!(psnr(&picture.pixels, &plain_picture.pixels) > 40.0);
    assert_same(&scene.particles(), &plain.particles(), "fused");
    let counts = |scene: &mut Scene| (scene.statistics().alive, scene.statistics().born);
    assert_eq!(counts(&mut scene), counts(&mut plain));
    let (view, visible) =
        (scene.view_statistics(), particles.iter().filter(|particle| particle.visible).count());
    assert!(view.fused && view.visible as usize == visible && (500..1001).contains(&visible), "{view:?}");
}

type Recording = fn(&mut Rig, spindrift::ash::vk::CommandBuffer) -> spindrift_host::Result<()>;

#[test]
fn each_step_happens_once_however_the_host_orders_its_calls() {
    let orders: [(&str, Recording); 6] = [
        ("nothing drawn", |rig, cmd| unsafe { rig.record(cmd, DT, Work::Simulate) }),
        ("prepared and not drawn", |rig, cmd| unsafe { rig.record(cmd, DT, Work::Prepare) }),
        ("drawn twice", |rig, cmd| unsafe {
            rig.record(cmd, DT, Work::Draw)?;
            Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
        }),
        ("a snapshot before the draw", |rig, cmd| unsafe {
            rig.record(cmd, DT, Work::Prepare)?;
            rig.system.cmd_snapshot(cmd, Some(rig.view))?;
            Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
        }),
        ("two views", |rig, cmd| unsafe {
            rig.record(cmd, DT, Work::Prepare)?;
            let second = rig.system.add_view(&rig.canvas.desc.target())?;
            rig.system.cmd_prepare(cmd, second, &rig.camera(), None)?;
            for view in [rig.view, second] {
                rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, view))?;
            }
            Ok(rig.system.remove_view(second)?)
        }),
        ("an edit while the step is owed", |rig, cmd| unsafe {
            rig.system.cmd_simulate(cmd, &Step::new(DT))?;
            rig.system.replace_effect(rig.effect, &parse(JET, &["collider=[]"]).effect)?;
            rig.system.replace_effect(rig.effect, &rig.file.effect)?;
            Ok(())
        }),
    ];
    let (mut plain, plain_picture) = by_compute(2 * orders.len() as u32 + 1);
    let mut scene = Scene::new(JET, &[]);
    for (name, order) in orders {
        scene.frame(DT, Work::Draw).unwrap();
        scene.submit(order).unwrap_or_else(|error| panic!("{name}: {error}"));
    }
    scene.submit(orders[3].1).unwrap();
    assert!(psnr(&scene.picture().unwrap().pixels, &plain_picture.pixels) > 40.0);
    assert_same(&scene.particles(), &plain.particles(), "after every order");
    assert_eq!(scene.statistics().born, plain.statistics().born);
}

#[test]
fn compute_takes_over_without_vertex_stores_or_beside_a_compute_queue() {
    let (_silence, device) = open(Options::default());
    let (file, expected) = (parse(JET, &[]), by_compute(3).0.particles());
    let hosts: [fn(&mut spindrift::ContextDesc); 2] = [
        |desc| desc.enabled_features.vertex_pipeline_stores_and_atomics = 0,
        |desc| desc.compute_queue_family = Some(1),
    ];
    for host in hosts {
        let context = spy::context(&device, host).unwrap();
        let mut rig = Rig::with(&device, context, &file, CanvasDesc::new(&file.preview, [96, 64])).unwrap();
        (0..3).for_each(|_| rig.frame(DT, Work::Draw).unwrap());
        let snapshot = rig.submit(|rig, cmd| Ok(unsafe { rig.system.cmd_snapshot(cmd, None) }?)).unwrap();
        rig.finish().unwrap();
        assert_same(&snapshot.particles().unwrap(), &expected, "by compute");
        assert!(!rig.system.view_statistics(rig.view).unwrap().fused);
    }
    assert!(spy(|spy| spy.forbidden.is_empty()));
}

#[test]
fn what_cannot_work_is_refused_by_both_names() {
    for (change, other) in [
        ("system.draw=quads", "draw = \"quads\""),
        ("system.sort=radix", "sort = \"radix\""),
        ("system.source=pool", "source = \"pool\""),
        ("emitter.0.rate=5", "rate = \"fill\""),
        ("emitter.0.blend=alpha", "blend = \"alpha\""),
        ("collider.0.type=depth", "\"depth\""),
    ] {
        let error = try_parse(JET, &[change]).unwrap_err().message;
        assert!(error.contains("fused") && error.contains(other), "{error}");
    }
}
