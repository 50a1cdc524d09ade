//! What went wrong when the first release met another engine.

use glam::dvec3;
use spindrift::TargetDesc;
use spindrift::ash::vk;

use super::*;
use crate::render_pass::RenderPass;
use crate::spy::calls_in;

#[test]
fn an_image_that_was_never_lent_hides_only_its_emitter_and_is_reported() {
    // The first three are read in place, and the fourth is copied.
    let lent = |index: usize| {
        emitter(&format!(
            "{ONE}; size = 1; position = [{}, 0, 0]; sprite = {{ image = 'i{index}' }}",
            2.0 * index as f32 - 3.0
        ))
    };
    let field = "[[force]]\ntype = 'field'\nimage = 'wind'\nmin = [-9, -9, -9]\nmax = [9, 9, 9]\nmode = 'flow'\nemitters = 'plain'\n";
    let text = (0..4).map(lent).collect::<String>()
        + &square("name = 'plain'; size = 1; position = [0, 1, 0]; speed = 1")
        + field;
    let mut yard = flat_studio(&[]);
    let scene = yard.play(&text);
    let shown = |scene: &mut Scene, dt: f32| {
        let picture = scene.shot(dt).0;
        [(-3.0, 0.0), (-1.0, 0.0), (1.0, 0.0), (3.0, 0.0), (0.0, 2.4)]
            .map(|(x, y)| color_at(&picture, x, y).x.round())
    };
    assert_eq!(shown(scene, 1.0), [0.0, 0.0, 0.0, 0.0, 1.0]);
    assert!(scene.system.missing_images().eq(["i0", "i1", "i2", "i3", "wind"]));

    let _images =
        ["i1", "i3"].map(|name| lend(scene, name, vk::Format::R8G8B8A8_UNORM, [2, 2, 1], &[[255_u8; 4]; 4]));
    assert_eq!(shown(scene, 0.0), [0.0, 1.0, 0.0, 1.0, 1.0]);
    assert!(scene.system.missing_images().eq(["i0", "i2", "wind"]));
    assert_eq!(crate::kin::named(&scene.particles(), "plain")[0].velocity, [0.0, 1.0, 0.0]);
    let _still_air = lend(scene, "wind", vk::Format::R8G8B8A8_SNORM, [2, 2, 2], &[[0_u8; 4]; 8]);
    assert!(crate::kin::named(&scene.shot(0.5).1, "plain")[0].velocity[1] < 0.9);
}

#[test]
fn the_hosts_image_takes_a_normal_map_of_the_hosts() {
    let mut yard =
        flat_studio(&["lights={ ambient = [0, 0, 0], sun_direction = [1, 0, 0], sun_color = [1, 1, 1] }"]);
    let sheet =
        |frame: u32| format!("{{ image = 'smoke', normal_map = 'bumps', rows = 2, frame = {frame} }}");
    let cell = |frame: u32| {
        emitter(&format!(
            "{ONE}; size = 1; position = [{frame}, 0, 0]; lighting = 'normal-map'; sprite = {}",
            sheet(frame)
        ))
    };
    let scene = yard.play(&(cell(0) + &cell(1)));
    let format = vk::Format::R8G8B8A8_UNORM;
    let _smoke = lend(scene, "smoke", format, [1, 2, 1], &[[255_u8, 0, 0, 255], [0, 255, 0, 255]]);
    assert!(scene.system.missing_images().eq(["bumps"]));
    // (0.6, 0, 0.8) and (0.8, 0, 0.6).
    let _bumps = lend(scene, "bumps", format, [1, 2, 1], &[[204_u8, 128, 230, 0], [230, 128, 204, 0]]);
    for _ in 0..3 {
        let picture = scene.shot(0.1).0;
        assert_close(color_at(&picture, 0.0, 0.0), dvec3(0.6, 0.0, 0.0), 0.015, "the first cell");
        assert_close(color_at(&picture, 1.0, 0.0), dvec3(0.0, 0.8, 0.0), 0.015, "the second");
    }
}

#[test]
fn a_remade_render_pass_with_the_same_key_compiles_nothing_and_the_old_one_can_go() {
    let mut scene = Scene::spied(&square("size = 20"), &[QUADS]);
    let (view, desc) = (scene.view, scene.canvas.desc);
    let mut pass = None;
    for (key, compiles) in [(7, true), (7, false), (8, true), (0, true), (0, true), (9, true), (9, false)] {
        let new = RenderPass::new(&scene);
        let mut target =
            TargetDesc::dynamic(desc.color_format, desc.extent).in_render_pass(new.pass.handle, 0);
        target.attachments.render_pass_key = key;
        let calls = calls_in(|| scene.system.set_target(view, &target).unwrap());
        assert_eq!(calls.pipelines > 0, compiles, "{key}");
        pass = Some(new);
    }
    // Its pipelines are made for the newest pass.
    let disc =
        parse(&emitter(&format!("{ONE}; size = 9; color = [0, 1, 0]; position = [0, 0, 1]; angle = 5")), &[])
            .effect;
    scene.add_and_play(&disc, spindrift::Placement::default());
    pass.as_ref().unwrap().draw(&mut scene, 0.1);
    let pixels = scene.picture().unwrap().pixels;
    assert!(pixels[24 * 64 + 32][0] < 0.1 && pixels[24 * 64 + 8][0] == 1.0);
}
