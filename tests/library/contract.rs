//! What the library promises a host, seen through the host's function table.

use std::collections::BTreeSet;

use spindrift::ash::vk::PipelineStageFlags2 as Stages;
use spindrift::{FedSprite, Placement, Playback, Priority, Source, SpriteBatch};
use spindrift_host::{CanvasDesc, Options, Rig, Work};

use crate::spy::{self, calls_in, spy};
use crate::support::*;

const BUSY: &str = "[system]\ncapacity = 3000\nsort_passes = 3\ndraw = 'quads'\n\
    [[emitter]]\nrate = 30000\nlife = 0.2\nsize = 0.4\nshape = { type = 'sphere', radius = 0.5 }\nspeed = 1";

/// Every source, sort and draw path, and each other kind of pass.
const SETUPS: &[&[&str]] = &[
    &["system.sort=none", "system.draw=points"],
    &["system.sort=odd-even"],
    &["system.sort=bitonic"],
    &["system.sort=radix", "system.source=stream"],
    &["system.draw=auto", "emitter.0.size=9"],
    &["system.draw=tiled", "system.source=stateless", "system.half_resolution=true"],
    &["system.source=stream", "emitter.0.rate=fill", "system.sort_rewrite=true", "emitter.0.soft=1"],
    &["system.source=stream", "system.sort_direct=true", "system.half_resolution=true"],
    &[
        "system.sort_by=cell",
        "emitter.0.blend=multiply",
        "system.fixed_step=0.025",
        "force.0.type=turbulence",
    ],
    &[
        "system.draw=auto",
        "system.capacity=9000",
        "emitter.1={ rate = 30000, life = 0.2, blend = 'add', size = 0.01 }",
    ],
    &["system.draw=tiled", "system.capacity=9000", "emitter.0.rate=9000"],
    &["system.draw=splat", "emitter.0.blend=add", "emitter.0.size=[0.1, 3]"],
    &[
        "system.fused=true",
        "system.source=stream",
        "emitter.0.rate=fill",
        "system.draw=points",
        "system.sort=none",
        "emitter.0.soft=1",
    ],
    &[
        "emitter.1={ rate = 900, life = 0.2, inherit_velocity = 1, soft = 1 }",
        "emitter.2={ rate = 900, life = 0.2, blend = 'multiply' }",
    ],
    &[
        "emitter.0={ rate = 3000, life = 0.2, speed = 5, report = 'death', trail = { seconds = 0.1, points = 4 } }",
        "emitter.1={ from = { emitter = 0, on = 'collision' }, life = 0.1, mesh = { file = 'cube.obj' } }",
        "emitter.2={ rate = 300, ribbon = true, speed = 1 }",
        "collider.0={ type = 'plane', point = [0, 0.5, 0], normal = [0, -1, 0] }",
    ],
    &["host"],
    &["priorities"],
];

fn busy(changes: &[&str]) -> spindrift::effect::EffectFile {
    parse_with(BUSY, changes, &[("cube.obj", crate::kin::CUBE.as_bytes())]).unwrap()
}

fn rig_for(device: &std::sync::Arc<spindrift_host::Device>, setup: &[&str]) -> spindrift_host::Result<Rig> {
    let changes: Vec<&str> = setup.iter().copied().filter(|change| change.contains('=')).collect();
    let mut file = busy(&changes);
    let mut rig = spy::rig(device, &file)?;
    if setup == ["host"] {
        file.system.source = Source::Host;
        rig.system = spindrift::System::new(&rig.context, &file.system)?;
        rig.effect = rig.system.add_effect(&file.effect)?;
        rig.view = rig.system.add_view(&rig.canvas.desc.target())?;
        rig.file = file;
    } else if setup == ["priorities"] {
        let mut playback = Playback::default();
        playback.priority = Priority::High;
        rig.system.play(rig.effect, playback)?;
    }
    rig.system.set_profiling(true);
    Ok(rig)
}

fn frame(rig: &mut Rig) -> spindrift_host::Result<()> {
    rig.submit(|rig, cmd| unsafe {
        if rig.file.system.source == Source::Host {
            rig.system.feed(&[SpriteBatch::new(rig.effect, 100)])?[0]
                .fill(FedSprite::new([0.0; 3], 1.0, 0.0, [1.0; 4]));
        }
        let way = rig.frames.slot() as f32 / 10.0;
        // An instance that moves and grows has all its records uploaded. Two of the sources refuse, and upload theirs anyway.
        let _ = rig.system.move_to(rig.instance, Placement::at([way, 0.0, 0.0]).scaled(1.0 + way));
        rig.record(cmd, 0.05, Work::Draw)
    })
}

#[test]
fn it_never_submits_or_waits_creates_nothing_in_a_steady_frame_and_destroys_all() {
    let (_silence, device) = open(Options::default());
    for setup in SETUPS {
        let mut rig = rig_for(&device, setup).unwrap();
        (0..8).for_each(|_| frame(&mut rig).unwrap());
        let created = spy(|spy| spy.created);
        (0..12).for_each(|_| frame(&mut rig).unwrap());
        assert!(created > 20 && created == spy(|spy| spy.created), "{setup:?}");
        // Memory objects are the allocator's to name.
        assert!(spy(|spy| spy.live.difference(&spy.named).count() <= 3), "{setup:?}");
        drop(rig);
        spy(|spy| {
            assert!(
                spy.live.is_empty() && spy.labels.is_empty() && spy.forbidden.is_empty(),
                "{setup:?}: {:?}",
                spy.forbidden
            );
            assert!(!spy.stages.intersects(Stages::ALL_COMMANDS | Stages::ALL_GRAPHICS));
        });
    }
}

/// The barriers whose loss the layer cannot see. Each has its reason beside it in the source. The one
/// without a label starts `cmd_prepare`, and the next `cmd_prepare_meshes`.
const UNSEEN: &[&str] = &[
    " [",
    "Cull [emitter.0={ rate = 3000, life = 0.2, speed = 5, report",
    "Cull / coarse bins [",
    "Cull / depths of the alpha sprites [",
    "Simulate / statistics [",
    "Readback / statistics [",
    "Simulate / count the living [",
    "Simulate / simulate [source=stream emitter.0.rate=fill",
    "Sort / rewrite [sort_by=cell",
    "Simulate / count the marks [",
    "Simulate / upload tables [fused=true",
    "Simulate [fused=true",
];

#[test]
fn heavy_the_layer_misses_each_barrier_that_is_dropped() {
    let (_silence, device) = open(Options::default());
    let mut unmissed = BTreeSet::new();
    for setup in SETUPS {
        let mut rig = rig_for(&device, setup).unwrap();
        (0..4).for_each(|_| frame(&mut rig).unwrap());
        assert_eq!(device.instance.take_messages(), [""; 0], "{setup:?}");
        for dropped in 0.. {
            spy(|spy| (spy.dropping, spy.barriers) = (Some(dropped), Vec::new()));
            frame(&mut rig).unwrap();
            let Some(label) = spy(|spy| spy.dropping.take().and(spy.barriers.get(dropped).cloned())) else {
                break;
            };
            frame(&mut rig).unwrap();
            rig.finish().unwrap();
            if device.instance.take_messages().is_empty() {
                unmissed.insert(format!("{label} [{}]", setup.join(" ").replace("system.", "")));
            }
            frame(&mut rig).unwrap();
            device.instance.take_messages();
        }
    }
    unmissed.retain(|label| !UNSEEN.iter().any(|known| label.starts_with(known)));
    assert!(unmissed.is_empty(), "{unmissed:#?}");
}

#[test]
fn the_simulation_fits_a_queue_that_only_computes() {
    let (_silence, device) = open(Options::default());
    let context = || spy::context(&device, |desc| desc.compute_queue_family = Some(1)).unwrap();
    for setup in SETUPS.iter().filter(|setup| setup[0].contains('=')) {
        let file = busy(setup);
        let mut rig = Rig::with(&device, context(), &file, CanvasDesc::new(&file.preview, [8, 8])).unwrap();
        (0..3).for_each(|_| rig.frame(0.05, Work::Simulate).unwrap());
    }
    spy(|spy| {
        let allowed = Stages::COMPUTE_SHADER
            | Stages::DRAW_INDIRECT
            | Stages::ALL_TRANSFER
            | Stages::COPY
            | Stages::HOST;
        assert!(allowed.contains(spy.stages), "{:?}", spy.stages);
        assert_eq!(spy.sharing, [vec![0, 1]].into());
    });
    assert!(spy::context(&device, |desc| desc.queue_family = 1).is_err());
}

#[test]
fn a_thousand_instances_take_as_many_dispatches_and_draws_as_one() {
    let (_silence, device) = open(Options::default());
    let commands = |instances: u32, rate: u32, path: &[&str]| {
        let rate = format!("emitter.0.rate={rate}");
        let mut rig =
            spy::rig(&device, &parse(BUSY, &[path, &[&rate, "system.capacity=50000"]].concat())).unwrap();
        for index in 1..instances {
            rig.system.play(rig.effect, Placement::at([index as f32 / 1e3, 0.0, 0.0])).unwrap();
        }
        frame(&mut rig).unwrap();
        calls_in(|| frame(&mut rig).unwrap()).dispatches_and_draws
    };
    let radix = ["system.sort=radix"];
    let [one, thousand] = [1, 1000].map(|instances| commands(instances, 100, &radix));
    assert!(one > 5 && one == thousand, "{one} and {thousand}");
    // `auto` goes by the number of particles, whoever they belong to.
    let auto = ["system.draw=auto"];
    assert_eq!(commands(1, 100_000, &auto), commands(1000, 100, &auto));
}

/// The first release put 2.5 MB a frame there.
#[test]
fn four_thousand_instances_that_stand_still_put_under_a_kilobyte_into_the_command_buffer() {
    let text = "[system]\ncapacity = 200000\n[[emitter]]\nrate = 15\n[[emitter]]\nrate = 30\n[[force]]\ntype = 'vortex'";
    let mut scene = Scene::spied(text, &["system.draw=quads"]);
    let effect = scene.effect;
    for index in 1..4000 {
        scene.system.play(effect, Placement::at([index as f32, 0.0, 0.0])).unwrap();
    }
    scene.run(0.2, 20.0);
    for _ in 0..4 {
        let calls = calls_in(|| scene.frame(1.0 / 60.0, Work::Simulate).unwrap());
        assert!((1..1000).contains(&calls.bytes_in_command_buffer), "{calls:?}");
    }
    assert_eq!(scene.statistics().born, 4000 * (4 + 8));
}
