//! The manual's Rust examples, word for word. A test of the program's holds the manual against this file.

use spindrift::ash::vk;
use spindrift::effect::{EventKind, Fog, Handedness, Up};
use spindrift::*;
use spindrift_host::{Buffer, Frames, Options, Use, Work, barrier};

use crate::kin::CUBE;
use crate::support::*;

const ONE: &str = "[[emitter]]\nbursts = [{ count = 1 }]\nlife = 10\nsize = 2\nsprite = 'square'\n";

fn effect(system: &mut System, text: &str) -> EffectId {
    system.add_effect(&parse_with(text, &[], &[("cube.obj", CUBE.as_bytes())]).unwrap().effect).unwrap()
}

#[test]
fn a_thread_loads_an_effect() -> Result<()> {
    let mut scene = Scene::new("", &["system.capacity=100"]);
    let system = &mut scene.system;
    let path = "examples/effects/steam.toml";

    let loader = system.loader();
    let job = std::thread::spawn(move || loader.prepare(&Effect::load(path)?));
    // Some frames later:
    let steam = system.add_prepared(&job.join().unwrap()?)?;

    system.play(steam, Placement::default())?;

    system.set_repeatable(true);

    assert_eq!(scene.run(0.1, 10.0).statistics().alive, 15);
    Ok(())
}

#[test]
fn an_instance_is_kept_out_of_a_mirror() -> Result<()> {
    let mut scene = Scene::new(ONE, &[]);
    let (muzzle, torch, mirror) = (scene.effect, scene.instance, scene.view);
    let at_the_gun = Placement::at([1.0, 0.0, 0.0]);
    let system = &mut scene.system;

    let flash = system.play(muzzle, Playback::once(at_the_gun))?;
    system.set_view_layers(mirror, 0b10)?;
    system.set_layers(flash, 0b01)?; // not in the mirror

    system.set_bounds(torch, Some(1.5), true)?; // and it sleeps while unseen

    scene.shot(0.1);
    assert_eq!([scene.statistics().alive, scene.view_statistics().visible], [2, 1]);
    Ok(())
}

#[test]
fn the_worlds_ground_gives_a_collision_to_hear() -> Result<()> {
    let mut scene =
        Scene::new(&format!("{ONE}name = 'stone'\nposition = [0, 1, 0]\nreport = 'collision'"), &[]);
    let system = &mut scene.system;
    let wind_and_ground = effect(
        system,
        "[[force]]\ntype = 'wind'\nvelocity = [0, -9, 0]\n[[collider]]\ntype = 'plane'\nbounce = 0",
    );

    let mut playback = Playback::default();
    playback.acts_on_all = true;
    let world = system.play(wind_and_ground, playback)?;

    scene.run(1.0, 10.0).finish().unwrap();
    let system = &mut scene.system;
    let (mut sounds, mut decals) = (Vec::new(), Vec::new());
    let mut play_sound = |name: &str, _, _| sounds.push(name.to_owned());
    let mut add_decal = |_, normal| decals.push(normal);

    for event in system.events() {
        if event.kind == EventKind::Collision {
            play_sound(&event.emitter, event.position, event.velocity);
            add_decal(event.position, event.normal);
        }
    }

    assert!(sounds == ["stone"] && decals == [[0.0, 1.0, 0.0]] && system.is_alive(world));
    Ok(())
}

/// The engine example draws such batches, and its tests look at the picture.
#[test]
fn the_host_gets_a_batch_of_meshes() -> Result<()> {
    let rocks = "[[emitter]]\nname = 'rock'\nbursts = [{ count = 3 }]\nmesh = 'cube.obj'";
    let mut scene = Scene::with_files(rocks, &[], &[("cube.obj", CUBE.as_bytes())]);
    let (effect, view, index_count) = (scene.effect, scene.view, 36);
    let system = &mut scene.system;

    system.set_host_mesh(effect, "rock", Some(HostMesh::new(index_count)))?;

    scene.frame(0.1, Work::Draw).unwrap();
    let system = &scene.system;
    let mut draws = Vec::new();
    let mut draw_indexed_indirect = |buffer: vk::Buffer, offset| draws.push((buffer, offset));

    // Each frame, after cmd_prepare_meshes, with your pipeline and index buffer bound:
    for batch in system.mesh_batches(view)? {
        // Bind batch.transforms and batch.commands as storage buffers, and push batch.command_offset / 4.
        draw_indexed_indirect(batch.commands, batch.command_offset);
    }

    assert!(draws.len() == 1 && draws[0].0 != vk::Buffer::null());
    assert_eq!(scene.view_statistics().meshes, 3);
    Ok(())
}

#[test]
fn sprites_are_fed() -> Result<()> {
    let mut scene = Scene::new("", &[]);
    let mut system = System::new(&scene.context, &SystemDesc::host_fed(20_000))?;
    let [confetti, sparks] = [ONE; 2].map(|text| effect(&mut system, text));

    let slices = system.feed(&[SpriteBatch::new(confetti, 1500), SpriteBatch::new(sparks, 10_000)])?;

    slices.into_iter().for_each(|slice| slice.fill(FedSprite::new([0.0; 3], 0.1, 0.0, [1.0; 4])));
    scene.view = system.add_view(&scene.canvas.desc.target())?;
    scene.system = system;
    scene.frame(0.1, Work::Draw).unwrap();
    assert_eq!(scene.view_statistics().visible, 11_500);
    Ok(())
}

#[test]
fn a_buffer_is_sorted_over_frames() -> Result<()> {
    let (_silence, device) = open(Options::default());
    let context = context(&device);
    let mut frames = Frames::new(&device, 1).unwrap();
    let count = 16;
    let mut pairs =
        Buffer::holding(&device, &(0..count).map(|value| [count - value, value]).collect::<Vec<_>>())
            .unwrap();
    let buffer = pairs.handle();

    let mut sorter = Sorter::new(&context, count)?;
    let mut step = SortStep::new(count);

    // Sixteen pairs take ten passes.
    for _ in 0..2 {
        let cmd = frames.begin(&context).unwrap();
        unsafe {
            sorter.cmd_odd_even(cmd, &PairBuffer::new(buffer, count), &mut step, 5)?;

            barrier(&device, cmd, Use::COMPUTE, Use::HOST);
        }
        frames.submit(Default::default()).unwrap();
        frames.finish(&context).unwrap();
    }
    assert!(pairs.contents::<[u32; 2]>().is_sorted());
    Ok(())
}

#[test]
fn a_host_has_its_own_axes_and_fog() -> Result<()> {
    let mut desc = SystemDesc::pool(100_000);
    desc.up = Up::Z;
    desc.handedness = Handedness::Left;
    desc.unit = 100.0; // centimetres

    let mut file = parse(&format!("{ONE}position = [1, 2, 3]"), &[]);
    file.system = desc;
    let mut scene =
        Scene::with(&file, Options::default(), spindrift_host::CanvasDesc::new(&file.preview, [64, 64]));
    let (camera, view) = (scene.camera(), scene.view);
    let system = &mut scene.system;

    let mut fog = Fog::new([0.5, 0.6, 0.7], 0.02); // colour, and density for each of your units
    fog.height_falloff = 0.1;
    system.set_fog(view, Some(&fog))?;

    assert_eq!(scene.shot_with(0.1, &camera).1[0].position, [100.0, 300.0, 200.0]);
    Ok(())
}

/// `world/outputs.rs` draws into such targets.
#[test]
fn a_target_has_more_attachments() -> Result<()> {
    let mut scene = Scene::new(ONE, &[]);
    let (color_format, extent) = (scene.canvas.desc.color_format, scene.canvas.desc.extent);
    let normals_format = vk::Format::R8G8B8A8_UNORM;

    let target = TargetDesc::dynamic(color_format, extent)
        .with_attachment(vk::Format::R16G16_SFLOAT, Output::MotionVectors)?
        .with_attachment(normals_format, Output::Nothing)?
        .with_attachment(vk::Format::R8_UNORM, Output::Coverage)?;

    assert_eq!(target.attachments.extra.iter().flatten().count(), 3);
    scene.system.add_view(&target).map(drop)
}
