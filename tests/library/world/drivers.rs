//! What the library does for devices that are not here, with lavapipe standing in under their names.

use spindrift::ash::vk;
use spindrift::{Draw, FedSprite, Source, SpriteBatch, System};
use spindrift_host::Work;

use super::*;
use crate::spy::{calls_in, spy};

#[test]
fn a_discrete_gpu_gets_one_copy_of_each_feed_and_draws_from_that() {
    let mut transfers = Vec::new();
    for device_type in [vk::PhysicalDeviceType::INTEGRATED_GPU, vk::PhysicalDeviceType::DISCRETE_GPU] {
        spy(|spy| spy.device_type = Some(device_type));
        let mut scene = Scene::spied(&square("size = 1"), &[QUADS, "system.capacity=4"]);
        let rig = &mut *scene;
        rig.file.system.source = Source::Host;
        rig.system = System::new(&rig.context, &rig.file.system).unwrap();
        rig.view = rig.system.add_view(&rig.canvas.desc.target()).unwrap();
        let effect = rig.system.add_effect(&rig.file.effect).unwrap();
        // The last frame is not fed.
        for (frame, red) in [0.25, 0.5, 1.0, 1.0].into_iter().enumerate() {
            if frame < 3 {
                rig.system.feed(&[SpriteBatch::new(effect, 2)]).unwrap()[0].fill(FedSprite::new(
                    [0.0; 3],
                    4.0,
                    0.0,
                    [red, 0.0, 0.0, 1.0],
                ));
            }
            transfers.push(calls_in(|| rig.frame(0.0, Work::Draw).unwrap()).transfers);
            assert_eq!(rig.picture().unwrap().pixels[24 * 64 + 32][0], red);
        }
    }
    assert_eq!([0, 1, 2, 3].map(|frame| transfers[4 + frame] - transfers[frame]), [1, 1, 1, 0]);
}

#[test]
fn on_mali_a_frame_with_too_many_varyings_goes_to_the_tiles_or_is_refused() {
    spy(|spy| spy.driver = Some(vk::DriverId::ARM_PROPRIETARY));
    // Nearly all are out of view, and each would still take four vertices.
    let text = emitter(
        "bursts = [{ count = 600000 }]; blend = 'add'; size = 9; shape = { type = 'box', size = [9000, 9000, 0] }",
    );
    let mut scene = Scene::spied(&text, &[QUADS, "system.capacity=600000"]);
    let refusal = scene.frame(0.1, Work::Draw).unwrap_err().to_string();
    assert!(refusal.contains("493421 such sprites") && refusal.contains("tiled"), "{refusal}");

    let mut scene = Scene::spied(&text, &["system.capacity=600000", "system.sort=odd-even"]);
    scene.frame(0.1, Work::Draw).unwrap();
    assert_eq!(scene.view_statistics().draw, Draw::Tiled);
}

#[test]
fn a_stream_keeps_subnormal_speeds_where_the_driver_may_flush_them() {
    let text = emitter(&format!("{ONE}; speed = 2e-5; direction = [1, -1, 0]"))
        + "[[force]]\ntype = 'gravity'\nacceleration = [0, 0, 1e-4]";
    let mut states = Vec::new();
    for driver in [None, Some(vk::DriverId::AMD_PROPRIETARY)] {
        spy(|spy| spy.driver = driver);
        let mut scene = Scene::spied(&text, &[QUADS, "system.source=stream", "system.capacity=1"]);
        let particle = scene.run(1.0, 50.0).particles().remove(0);
        assert_close(vector(particle.velocity), glam::dvec3(1.414e-5, -1.414e-5, 1e-4), 3e-7, driver);
        states.push(state(&particle));
    }
    assert_eq!(states[0], states[1]);
}
